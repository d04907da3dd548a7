CREATE TABLE "history_cursors" (
	"app_id" bigint NOT NULL,
	"first_event_id" bigint DEFAULT 0 NOT NULL,
	"last_event_id" bigint DEFAULT 0 NOT NULL,
	"first_decision_id" bigint DEFAULT 0 NOT NULL,
	"last_decision_id" bigint DEFAULT 0 NOT NULL,
	"device_count" integer DEFAULT 0 NOT NULL,
	"erasures" integer DEFAULT 0 NOT NULL,
	"erased" integer[] DEFAULT '{}' NOT NULL,
	"purged_pack_id" bigint DEFAULT 0 NOT NULL,
	CONSTRAINT "history_cursors_app_id_pk" PRIMARY KEY("app_id")
);
--> statement-breakpoint
CREATE TABLE "history_days" (
	"app_id" bigint NOT NULL,
	"start" double precision NOT NULL,
	"until" double precision NOT NULL,
	"time_zone" text NOT NULL,
	"counts" "bytea" NOT NULL,
	"dwell_ms" "bytea" NOT NULL,
	"visitors" "bytea" NOT NULL,
	"carried_visits" "bytea" NOT NULL,
	"moves" "bytea" NOT NULL,
	"carried_moves" "bytea" NOT NULL,
	CONSTRAINT "history_days_app_id_start_pk" PRIMARY KEY("app_id","start")
);
--> statement-breakpoint
CREATE TABLE "history_devices" (
	"app_id" bigint NOT NULL,
	"number" integer NOT NULL,
	"device_id" text COLLATE "C" NOT NULL,
	CONSTRAINT "history_devices_app_id_device_id_pk" PRIMARY KEY("app_id","device_id")
);
--> statement-breakpoint
CREATE TABLE "history_packs" (
	"id" bigserial PRIMARY KEY NOT NULL,
	"app_id" bigint NOT NULL,
	"source" integer NOT NULL,
	"size" integer NOT NULL,
	"start" double precision NOT NULL,
	"earliest" double precision NOT NULL,
	"first_id" bigint DEFAULT 0 NOT NULL,
	"keys" "bytea" NOT NULL,
	"zones" "bytea" NOT NULL,
	"devices" "bytea" NOT NULL,
	"amounts" "bytea" NOT NULL,
	"ids" "bytea" NOT NULL
);
--> statement-breakpoint
CREATE INDEX "history_packs_app_id_source_start_index" ON "history_packs" USING btree ("app_id","source","start");--> statement-breakpoint
CREATE INDEX "history_packs_app_id_id_index" ON "history_packs" USING btree ("app_id","id");--> statement-breakpoint
-- Compressing these would take longer than reading them whole.
ALTER TABLE "history_packs" ALTER "keys" SET STORAGE EXTERNAL, ALTER "zones" SET STORAGE EXTERNAL, ALTER "devices" SET STORAGE EXTERNAL, ALTER "amounts" SET STORAGE EXTERNAL, ALTER "ids" SET STORAGE EXTERNAL;--> statement-breakpoint
ALTER TABLE "history_days" ALTER "counts" SET STORAGE EXTERNAL, ALTER "dwell_ms" SET STORAGE EXTERNAL, ALTER "visitors" SET STORAGE EXTERNAL, ALTER "carried_visits" SET STORAGE EXTERNAL, ALTER "moves" SET STORAGE EXTERNAL, ALTER "carried_moves" SET STORAGE EXTERNAL;
