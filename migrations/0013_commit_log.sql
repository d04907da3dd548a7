CREATE TABLE "checkpoints" (
	"app_id" bigint NOT NULL,
	"commit" bigint DEFAULT 0 NOT NULL,
	CONSTRAINT "checkpoints_app_id_pk" PRIMARY KEY("app_id")
);
--> statement-breakpoint
CREATE TABLE "commit_log" (
	"app_id" bigint NOT NULL,
	"commit" bigint NOT NULL,
	"writer" bigint NOT NULL,
	"received_at" timestamp with time zone NOT NULL,
	"keys" integer[],
	"data" "bytea" NOT NULL,
	CONSTRAINT "commit_log_app_id_commit_pk" PRIMARY KEY("app_id","commit")
);
--> statement-breakpoint
ALTER TABLE "device_positions" ADD COLUMN "tail_first" timestamp with time zone;--> statement-breakpoint
ALTER TABLE "device_positions" ADD COLUMN "tail_last" timestamp with time zone;--> statement-breakpoint
ALTER TABLE "checkpoints" ADD CONSTRAINT "checkpoints_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
-- These are written once and read within seconds, so compressing them would be wasted.
ALTER TABLE "commit_log" ALTER COLUMN "data" SET STORAGE EXTERNAL, ALTER COLUMN "keys" SET STORAGE EXTERNAL;--> statement-breakpoint
INSERT INTO "checkpoints" ("app_id", "commit") SELECT "app_id", "commits" FROM "app_clocks";--> statement-breakpoint
-- Bounds that are too wide cost a reader only a look at the row.
UPDATE "device_positions" SET "tail_first" = 'epoch', "tail_last" = greatest("seen_at", "arrived_at") + interval '5 minutes' WHERE "tail" <> '';
