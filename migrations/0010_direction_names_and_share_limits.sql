ALTER TABLE "share_links" ADD COLUMN "zone_ids" bigint[];--> statement-breakpoint
ALTER TABLE "share_links" ADD COLUMN "shows" text DEFAULT 'counts' NOT NULL;--> statement-breakpoint
ALTER TABLE "zones" ADD COLUMN "direction_names" jsonb;