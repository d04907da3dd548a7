CREATE TABLE "incidents" (
	"id" bigserial PRIMARY KEY NOT NULL,
	"app_id" bigint NOT NULL,
	"zone_id" bigint NOT NULL,
	"started_at" timestamp with time zone NOT NULL,
	"ended_at" timestamp with time zone,
	"peak_at" timestamp with time zone NOT NULL,
	"acknowledged_at" timestamp with time zone,
	"escalated_at" timestamp with time zone,
	"peak_count" integer NOT NULL,
	"peak_people" integer,
	"stale" boolean NOT NULL,
	"rule_key" text NOT NULL,
	"type" text NOT NULL,
	"style" text NOT NULL,
	"about" text NOT NULL,
	"title" text NOT NULL,
	"text" text NOT NULL,
	"rule_name" text NOT NULL,
	"place" text NOT NULL,
	"device_id" text COLLATE "C",
	"end_reason" text,
	"acknowledged_by" text,
	"note" text
);
--> statement-breakpoint
CREATE TABLE "counter_readings" (
	"id" bigserial PRIMARY KEY NOT NULL,
	"app_id" bigint NOT NULL,
	"zone_id" bigint NOT NULL,
	"at" timestamp with time zone NOT NULL,
	"count" integer,
	"entered" integer,
	"exited" integer,
	"people" integer,
	"counter_id" text NOT NULL,
	CONSTRAINT "counter_readings_once" UNIQUE NULLS NOT DISTINCT("app_id","zone_id","at","counter_id","count","entered","exited")
);
--> statement-breakpoint
CREATE TABLE "counters" (
	"app_id" bigint NOT NULL,
	"zone_id" bigint NOT NULL,
	"at" timestamp with time zone NOT NULL,
	"pace_ms" double precision,
	"people" integer NOT NULL,
	CONSTRAINT "counters_app_id_zone_id_pk" PRIMARY KEY("app_id","zone_id")
);
--> statement-breakpoint
ALTER TABLE "alerts" ADD COLUMN "incident_id" bigint;--> statement-breakpoint
ALTER TABLE "alerts" ADD COLUMN "stale" boolean DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE "apps" ADD COLUMN "people_per_device" double precision DEFAULT 1 NOT NULL;--> statement-breakpoint
ALTER TABLE "device_positions" ADD COLUMN "heard_at" timestamp with time zone;--> statement-breakpoint
ALTER TABLE "device_positions" ADD COLUMN "pace_ms" double precision;--> statement-breakpoint
ALTER TABLE "venues" ADD COLUMN "people_per_device" double precision;--> statement-breakpoint
ALTER TABLE "zones" ADD COLUMN "people_per_device" double precision;--> statement-breakpoint
ALTER TABLE "incidents" ADD CONSTRAINT "incidents_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "counter_readings" ADD CONSTRAINT "counter_readings_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "counters" ADD CONSTRAINT "counters_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "incidents_app_id_id_index" ON "incidents" USING btree ("app_id","id");--> statement-breakpoint
CREATE INDEX "incidents_app_id_ended_at_index" ON "incidents" USING btree ("app_id","ended_at");--> statement-breakpoint
CREATE INDEX "incidents_open_index" ON "incidents" USING btree ("app_id","id") WHERE ended_at is null;--> statement-breakpoint
CREATE INDEX "counter_readings_app_id_at_index" ON "counter_readings" USING btree ("app_id","at");--> statement-breakpoint
CREATE INDEX "alerts_incident_id_index" ON "alerts" USING btree ("incident_id");