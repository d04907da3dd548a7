CREATE TYPE "public"."crossing_direction" AS ENUM('left_to_right', 'right_to_left');--> statement-breakpoint
CREATE TYPE "public"."event_reason" AS ENUM('timeout', 'zone_changed');--> statement-breakpoint
CREATE TYPE "public"."event_type" AS ENUM('enter', 'exit', 'dwell', 'cross');--> statement-breakpoint
CREATE TABLE "alert_latches" (
	"app_id" bigint NOT NULL,
	"key" text NOT NULL,
	"at" timestamp with time zone NOT NULL,
	"device_id" text COLLATE "C",
	CONSTRAINT "alert_latches_app_id_key_pk" PRIMARY KEY("app_id","key")
);
--> statement-breakpoint
CREATE TABLE "alert_rule_versions" (
	"app_id" bigint NOT NULL,
	"version" integer NOT NULL,
	"saved_at" timestamp with time zone DEFAULT now() NOT NULL,
	"saved_by" text,
	"rules" json NOT NULL,
	CONSTRAINT "alert_rule_versions_app_id_version_pk" PRIMARY KEY("app_id","version")
);
--> statement-breakpoint
CREATE TABLE "alert_watches" (
	"app_id" bigint NOT NULL,
	"rules_version" integer NOT NULL,
	"last_event_id" bigint NOT NULL,
	"holder" uuid,
	"leased_until" timestamp with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "alert_watches_app_id_pk" PRIMARY KEY("app_id")
);
--> statement-breakpoint
CREATE TABLE "alerts" (
	"id" bigserial PRIMARY KEY NOT NULL,
	"app_id" bigint NOT NULL,
	"zone_id" bigint NOT NULL,
	"at" timestamp with time zone NOT NULL,
	"acknowledged_at" timestamp with time zone,
	"type" text NOT NULL,
	"style" text NOT NULL,
	"title" text NOT NULL,
	"text" text NOT NULL,
	"rule_name" text NOT NULL,
	"zone_name" text NOT NULL,
	"device_id" text COLLATE "C",
	"acknowledged_by" text,
	"note" text
);
--> statement-breakpoint
CREATE TABLE "apps" (
	"id" bigserial PRIMARY KEY NOT NULL,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"updated_at" timestamp with time zone DEFAULT now() NOT NULL,
	"name" text NOT NULL,
	"package_name" text,
	"environment" text NOT NULL,
	"time_zone" text NOT NULL,
	"rule_download_seconds" integer NOT NULL,
	"notification_cooldown_seconds" double precision NOT NULL,
	"presence_timeout_seconds" integer NOT NULL,
	"beacon_timeout_seconds" integer NOT NULL,
	"beacon_bands" jsonb NOT NULL,
	"keep_fixes" boolean NOT NULL,
	"fix_retention_days" integer NOT NULL,
	"event_retention_days" integer NOT NULL,
	"archived" boolean NOT NULL
);
--> statement-breakpoint
CREATE TABLE "audit_entries" (
	"id" bigserial PRIMARY KEY NOT NULL,
	"app_id" bigint,
	"at" timestamp with time zone DEFAULT now() NOT NULL,
	"actor_type" text NOT NULL,
	"actor_id" text,
	"actor_name" text,
	"action" text NOT NULL,
	"kind" text NOT NULL,
	"item_id" text,
	"name" text,
	"before" json,
	"after" json
);
--> statement-breakpoint
CREATE TABLE "accounts" (
	"id" text PRIMARY KEY NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"updated_at" timestamp with time zone DEFAULT now() NOT NULL,
	"user_id" text NOT NULL,
	"account_id" text NOT NULL,
	"provider_id" text NOT NULL,
	"password" text,
	"access_token" text,
	"refresh_token" text,
	"id_token" text,
	"access_token_expires_at" timestamp with time zone,
	"refresh_token_expires_at" timestamp with time zone,
	"scope" text
);
--> statement-breakpoint
CREATE TABLE "attempts" (
	"key" text PRIMARY KEY NOT NULL,
	"points" integer DEFAULT 0 NOT NULL,
	"expire" bigint
);
--> statement-breakpoint
CREATE TABLE "server_secrets" (
	"name" text PRIMARY KEY NOT NULL,
	"value" text NOT NULL
);
--> statement-breakpoint
CREATE TABLE "sessions" (
	"id" text PRIMARY KEY NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"updated_at" timestamp with time zone DEFAULT now() NOT NULL,
	"user_id" text NOT NULL,
	"token" text NOT NULL,
	"expires_at" timestamp with time zone NOT NULL,
	"ip_address" text,
	"user_agent" text,
	CONSTRAINT "sessions_token_unique" UNIQUE("token")
);
--> statement-breakpoint
CREATE TABLE "two_factors" (
	"id" text PRIMARY KEY NOT NULL,
	"user_id" text NOT NULL,
	"secret" text NOT NULL,
	"backup_codes" text NOT NULL,
	"verified" boolean DEFAULT true NOT NULL,
	"failed_verification_count" integer DEFAULT 0 NOT NULL,
	"locked_until" timestamp with time zone
);
--> statement-breakpoint
CREATE TABLE "users" (
	"id" text PRIMARY KEY NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"updated_at" timestamp with time zone DEFAULT now() NOT NULL,
	"name" text NOT NULL,
	"email" text NOT NULL,
	"email_verified" boolean DEFAULT false NOT NULL,
	"image" text,
	"role" text DEFAULT 'viewer' NOT NULL,
	"app_ids" bigint[],
	"two_factor_enabled" boolean DEFAULT false NOT NULL,
	"version" integer DEFAULT 1 NOT NULL,
	CONSTRAINT "users_email_unique" UNIQUE("email")
);
--> statement-breakpoint
CREATE TABLE "verifications" (
	"id" text PRIMARY KEY NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"updated_at" timestamp with time zone DEFAULT now() NOT NULL,
	"identifier" text NOT NULL,
	"value" text NOT NULL,
	"expires_at" timestamp with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "beacons" (
	"id" bigserial PRIMARY KEY NOT NULL,
	"app_id" bigint NOT NULL,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"updated_at" timestamp with time zone DEFAULT now() NOT NULL,
	"deleted_at" timestamp with time zone,
	"name" text NOT NULL,
	"uuid" text,
	"major" integer,
	"minor" integer,
	"mac" text,
	"tx_power" double precision,
	"position" jsonb,
	"venue_id" bigint,
	"floor" double precision
);
--> statement-breakpoint
CREATE TABLE "campaigns" (
	"id" bigserial PRIMARY KEY NOT NULL,
	"app_id" bigint NOT NULL,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"updated_at" timestamp with time zone DEFAULT now() NOT NULL,
	"deleted_at" timestamp with time zone,
	"name" text NOT NULL,
	"kind" text NOT NULL,
	"status" text NOT NULL,
	"zone_ids" bigint[] NOT NULL,
	"zone_tags" text[] NOT NULL,
	"trigger" jsonb NOT NULL,
	"schedule" jsonb NOT NULL,
	"audience" jsonb NOT NULL,
	"conditions" jsonb NOT NULL,
	"limits" jsonb NOT NULL,
	"priority" integer NOT NULL,
	"actions" json NOT NULL,
	"attribution" jsonb,
	"goal" jsonb,
	"holdout_percent" double precision NOT NULL,
	"variants" jsonb NOT NULL
);
--> statement-breakpoint
CREATE TABLE "demos" (
	"app_id" bigint NOT NULL,
	"paused" boolean DEFAULT false NOT NULL,
	"offer_campaign_id" bigint NOT NULL,
	"simulated_to" timestamp with time zone NOT NULL,
	"is_ready" boolean DEFAULT false NOT NULL,
	CONSTRAINT "demos_app_id_pk" PRIMARY KEY("app_id")
);
--> statement-breakpoint
CREATE TABLE "app_clocks" (
	"app_id" bigint NOT NULL,
	"commits" bigint DEFAULT 0 NOT NULL,
	"writer" bigint DEFAULT 0 NOT NULL,
	"rules_version" bigint DEFAULT 0 NOT NULL,
	"last_event_id" bigint DEFAULT 0 NOT NULL,
	"last_decision_id" bigint DEFAULT 0 NOT NULL,
	CONSTRAINT "app_clocks_app_id_pk" PRIMARY KEY("app_id")
);
--> statement-breakpoint
CREATE TABLE "beacons_heard" (
	"app_id" bigint NOT NULL,
	"beacon_id" bigint NOT NULL,
	"at" timestamp with time zone NOT NULL,
	CONSTRAINT "beacons_heard_app_id_beacon_id_pk" PRIMARY KEY("app_id","beacon_id")
);
--> statement-breakpoint
CREATE TABLE "decision_counts" (
	"app_id" bigint NOT NULL,
	"campaign_id" bigint NOT NULL,
	"quarter" timestamp with time zone NOT NULL,
	"count" integer NOT NULL,
	"outcome" smallint NOT NULL,
	CONSTRAINT "decision_counts_app_id_campaign_id_quarter_outcome_pk" PRIMARY KEY("app_id","campaign_id","quarter","outcome")
);
--> statement-breakpoint
CREATE TABLE "decisions" (
	"app_id" bigint NOT NULL,
	"id" bigint NOT NULL,
	"zone_id" bigint NOT NULL,
	"at" timestamp with time zone NOT NULL,
	"received_at" timestamp with time zone NOT NULL,
	"trigger" "event_type" NOT NULL,
	"device_id" text COLLATE "C" NOT NULL,
	"campaign_ids" integer[] NOT NULL,
	"outcomes" smallint[] NOT NULL,
	"details" json,
	CONSTRAINT "decisions_app_id_id_pk" PRIMARY KEY("app_id","id")
);
--> statement-breakpoint
CREATE TABLE "device_positions" (
	"app_id" bigint NOT NULL,
	"seen_at" timestamp with time zone NOT NULL,
	"arrived_at" timestamp with time zone NOT NULL,
	"fix_at" timestamp with time zone,
	"lon" double precision,
	"lat" double precision,
	"accuracy" double precision,
	"floor" double precision,
	"speed" double precision,
	"battery" double precision,
	"tail_since" timestamp with time zone,
	"device_id" text COLLATE "C" NOT NULL,
	"tail" "bytea" NOT NULL,
	CONSTRAINT "device_positions_app_id_device_id_pk" PRIMARY KEY("app_id","device_id")
);
--> statement-breakpoint
CREATE TABLE "device_states" (
	"app_id" bigint NOT NULL,
	"device_id" text COLLATE "C" NOT NULL,
	"due_at" timestamp with time zone,
	"memory" json NOT NULL,
	"waiting" json,
	CONSTRAINT "device_states_app_id_device_id_pk" PRIMARY KEY("app_id","device_id")
);
--> statement-breakpoint
CREATE TABLE "devices" (
	"app_id" bigint NOT NULL,
	"device_id" text COLLATE "C" NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"alias" text,
	"kind" text NOT NULL,
	"model" text,
	"tags" text[] NOT NULL,
	"properties" jsonb NOT NULL,
	"token_hash" text,
	CONSTRAINT "devices_app_id_device_id_pk" PRIMARY KEY("app_id","device_id")
);
--> statement-breakpoint
CREATE TABLE "events" (
	"app_id" bigint NOT NULL,
	"id" bigint NOT NULL,
	"zone_id" bigint NOT NULL,
	"at" timestamp with time zone NOT NULL,
	"received_at" timestamp with time zone NOT NULL,
	"dwell_ms" double precision,
	"type" "event_type" NOT NULL,
	"reason" "event_reason",
	"direction" "crossing_direction",
	"device_id" text COLLATE "C" NOT NULL,
	CONSTRAINT "events_app_id_id_pk" PRIMARY KEY("app_id","id")
);
--> statement-breakpoint
CREATE TABLE "presence" (
	"app_id" bigint NOT NULL,
	"zone_id" bigint NOT NULL,
	"since" timestamp with time zone NOT NULL,
	"device_id" text COLLATE "C" NOT NULL,
	CONSTRAINT "presence_app_id_zone_id_device_id_pk" PRIMARY KEY("app_id","zone_id","device_id")
);
--> statement-breakpoint
CREATE TABLE "tracks" (
	"app_id" bigint NOT NULL,
	"first_at" timestamp with time zone NOT NULL,
	"last_at" timestamp with time zone NOT NULL,
	"received_at" timestamp with time zone NOT NULL,
	"device_id" text COLLATE "C" NOT NULL,
	"data" "bytea" NOT NULL
);
--> statement-breakpoint
CREATE TABLE "keys" (
	"id" bigserial PRIMARY KEY NOT NULL,
	"app_id" bigint NOT NULL,
	"kind" text NOT NULL,
	"name" text NOT NULL,
	"hash" text NOT NULL,
	"shown" text NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"expires_at" timestamp with time zone,
	"last_used_at" timestamp with time zone,
	CONSTRAINT "keys_hash_unique" UNIQUE("hash")
);
--> statement-breakpoint
CREATE TABLE "bubbles" (
	"app_id" bigint NOT NULL,
	"zone_id" bigint NOT NULL,
	"lon" double precision NOT NULL,
	"lat" double precision NOT NULL,
	CONSTRAINT "bubbles_app_id_zone_id_pk" PRIMARY KEY("app_id","zone_id")
);
--> statement-breakpoint
CREATE TABLE "share_links" (
	"id" bigserial PRIMARY KEY NOT NULL,
	"app_id" bigint NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"name" text NOT NULL,
	"token_hash" text NOT NULL,
	CONSTRAINT "share_links_tokenHash_unique" UNIQUE("token_hash")
);
--> statement-breakpoint
CREATE TABLE "invitations" (
	"id" bigserial PRIMARY KEY NOT NULL,
	"email" text NOT NULL,
	"role" text NOT NULL,
	"app_ids" bigint[],
	"user_id" text,
	"created_by" text,
	"token_hash" text NOT NULL,
	"expires_at" timestamp with time zone NOT NULL,
	CONSTRAINT "invitations_email_unique" UNIQUE("email"),
	CONSTRAINT "invitations_tokenHash_unique" UNIQUE("token_hash")
);
--> statement-breakpoint
CREATE TABLE "in_app_events" (
	"app_id" bigint NOT NULL,
	"device_id" text COLLATE "C" NOT NULL,
	"received_at" timestamp with time zone DEFAULT now() NOT NULL,
	"event_id" text NOT NULL,
	"action_name" text NOT NULL,
	"item_id" text,
	"at" timestamp with time zone NOT NULL,
	CONSTRAINT "in_app_events_app_id_device_id_event_id_pk" PRIMARY KEY("app_id","device_id","event_id")
);
--> statement-breakpoint
CREATE TABLE "notification_receipts" (
	"app_id" bigint NOT NULL,
	"device_id" text COLLATE "C" NOT NULL,
	"received_at" timestamp with time zone DEFAULT now() NOT NULL,
	"firing_id" text NOT NULL,
	"campaign_id" bigint NOT NULL,
	"zone_id" bigint NOT NULL,
	"fired_at" timestamp with time zone NOT NULL,
	"variant" smallint,
	"shown_at" timestamp with time zone NOT NULL,
	"opened_at" timestamp with time zone,
	CONSTRAINT "notification_receipts_app_id_device_id_firing_id_pk" PRIMARY KEY("app_id","device_id","firing_id")
);
--> statement-breakpoint
CREATE TABLE "pairings" (
	"id" bigserial PRIMARY KEY NOT NULL,
	"app_id" bigint NOT NULL,
	"code_hash" text NOT NULL,
	"ticket_hash" text NOT NULL,
	"expires_at" timestamp with time zone NOT NULL,
	"claimed_by" text,
	CONSTRAINT "pairings_codeHash_unique" UNIQUE("code_hash"),
	CONSTRAINT "pairings_ticketHash_unique" UNIQUE("ticket_hash")
);
--> statement-breakpoint
CREATE TABLE "segments" (
	"id" bigserial PRIMARY KEY NOT NULL,
	"app_id" bigint NOT NULL,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"updated_at" timestamp with time zone DEFAULT now() NOT NULL,
	"deleted_at" timestamp with time zone,
	"name" text NOT NULL,
	"segment_type" text NOT NULL,
	"filters" jsonb NOT NULL,
	"segment_ids" bigint[] NOT NULL,
	"ordered_ids" jsonb NOT NULL,
	"hidden" boolean NOT NULL
);
--> statement-breakpoint
CREATE TABLE "dropped_points" (
	"app_id" bigint NOT NULL,
	"device_id" text COLLATE "C" NOT NULL,
	"protocol" text NOT NULL,
	"reason" text NOT NULL,
	"count" integer NOT NULL,
	"received_at" timestamp with time zone NOT NULL,
	CONSTRAINT "dropped_points_app_id_device_id_pk" PRIMARY KEY("app_id","device_id")
);
--> statement-breakpoint
CREATE TABLE "plan_files" (
	"id" bigserial PRIMARY KEY NOT NULL,
	"app_id" bigint NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"type" text NOT NULL,
	"content_type" text NOT NULL,
	"content" "bytea" NOT NULL
);
--> statement-breakpoint
CREATE TABLE "venues" (
	"id" bigserial PRIMARY KEY NOT NULL,
	"app_id" bigint NOT NULL,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"updated_at" timestamp with time zone DEFAULT now() NOT NULL,
	"deleted_at" timestamp with time zone,
	"name" text NOT NULL,
	"floors" jsonb NOT NULL
);
--> statement-breakpoint
CREATE TABLE "webhook_messages" (
	"id" bigserial PRIMARY KEY NOT NULL,
	"app_id" bigint NOT NULL,
	"webhook_id" bigint,
	"uid" uuid DEFAULT gen_random_uuid() NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"queued_at" timestamp with time zone DEFAULT now() NOT NULL,
	"next_attempt_at" timestamp with time zone,
	"leased_until" timestamp with time zone,
	"tries" integer DEFAULT 0 NOT NULL,
	"status" text DEFAULT 'pending' NOT NULL,
	"type" text NOT NULL,
	"url" text,
	"device_id" text COLLATE "C",
	"payload" json NOT NULL,
	"attempts" jsonb DEFAULT '[]'::jsonb NOT NULL
);
--> statement-breakpoint
CREATE TABLE "webhook_segment_members" (
	"app_id" bigint NOT NULL,
	"segment_id" bigint NOT NULL,
	"device_id" text COLLATE "C" NOT NULL,
	CONSTRAINT "webhook_segment_members_app_id_segment_id_device_id_pk" PRIMARY KEY("app_id","segment_id","device_id")
);
--> statement-breakpoint
CREATE TABLE "webhooks" (
	"id" bigserial PRIMARY KEY NOT NULL,
	"app_id" bigint NOT NULL,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"updated_at" timestamp with time zone DEFAULT now() NOT NULL,
	"name" text NOT NULL,
	"url" text NOT NULL,
	"format" text NOT NULL,
	"enabled" boolean NOT NULL,
	"disabled_reason" text,
	"events" text[] NOT NULL,
	"campaign_kind" text,
	"segment_ids" bigint[] NOT NULL,
	"headers" jsonb NOT NULL,
	"body_template" text,
	"auth_key" text,
	"zone_changes_url" text,
	"flush_seconds" integer NOT NULL,
	"secret" text NOT NULL,
	"dwells_queued_to" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
CREATE TABLE "zones" (
	"id" bigserial PRIMARY KEY NOT NULL,
	"app_id" bigint NOT NULL,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"updated_at" timestamp with time zone DEFAULT now() NOT NULL,
	"deleted_at" timestamp with time zone,
	"name" text NOT NULL,
	"fences" json NOT NULL,
	"beacon_ids" bigint[] NOT NULL,
	"entry_bands" jsonb NOT NULL,
	"external_id" text,
	"tags" text[] NOT NULL,
	"area_type" text,
	"color" text,
	"capacity" integer,
	"venue_id" bigint,
	"floor" double precision,
	"time_zone" text NOT NULL,
	"time_zone_is_set" boolean NOT NULL,
	"retrigger_seconds" double precision NOT NULL,
	"check_out" boolean NOT NULL,
	"pass_through" boolean NOT NULL,
	"hours" jsonb NOT NULL,
	"enabled" boolean NOT NULL
);
--> statement-breakpoint
ALTER TABLE "alert_latches" ADD CONSTRAINT "alert_latches_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "alert_rule_versions" ADD CONSTRAINT "alert_rule_versions_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "alert_watches" ADD CONSTRAINT "alert_watches_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "alerts" ADD CONSTRAINT "alerts_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "audit_entries" ADD CONSTRAINT "audit_entries_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "accounts" ADD CONSTRAINT "accounts_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "public"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "sessions" ADD CONSTRAINT "sessions_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "public"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "two_factors" ADD CONSTRAINT "two_factors_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "public"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "beacons" ADD CONSTRAINT "beacons_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "campaigns" ADD CONSTRAINT "campaigns_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "demos" ADD CONSTRAINT "demos_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "app_clocks" ADD CONSTRAINT "app_clocks_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "keys" ADD CONSTRAINT "keys_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "bubbles" ADD CONSTRAINT "bubbles_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "share_links" ADD CONSTRAINT "share_links_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "invitations" ADD CONSTRAINT "invitations_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "public"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "invitations" ADD CONSTRAINT "invitations_created_by_users_id_fk" FOREIGN KEY ("created_by") REFERENCES "public"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "in_app_events" ADD CONSTRAINT "in_app_events_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "notification_receipts" ADD CONSTRAINT "notification_receipts_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "pairings" ADD CONSTRAINT "pairings_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "segments" ADD CONSTRAINT "segments_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "dropped_points" ADD CONSTRAINT "dropped_points_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "plan_files" ADD CONSTRAINT "plan_files_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "venues" ADD CONSTRAINT "venues_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "webhooks" ADD CONSTRAINT "webhooks_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "zones" ADD CONSTRAINT "zones_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "alerts_app_id_id_index" ON "alerts" USING btree ("app_id","id");--> statement-breakpoint
CREATE INDEX "alerts_app_id_at_index" ON "alerts" USING btree ("app_id","at");--> statement-breakpoint
CREATE INDEX "audit_entries_app_id_id_index" ON "audit_entries" USING btree ("app_id","id");--> statement-breakpoint
CREATE INDEX "audit_entries_app_id_kind_item_id_index" ON "audit_entries" USING btree ("app_id","kind","item_id");--> statement-breakpoint
CREATE INDEX "accounts_user_id_index" ON "accounts" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "sessions_user_id_index" ON "sessions" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "two_factors_user_id_index" ON "two_factors" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "verifications_identifier_index" ON "verifications" USING btree ("identifier");--> statement-breakpoint
CREATE INDEX "beacons_app_id_id_index" ON "beacons" USING btree ("app_id","id");--> statement-breakpoint
CREATE INDEX "campaigns_app_id_id_index" ON "campaigns" USING btree ("app_id","id");--> statement-breakpoint
CREATE INDEX "decisions_app_id_device_id_at_index" ON "decisions" USING btree ("app_id","device_id","at");--> statement-breakpoint
CREATE INDEX "device_states_due_at_index" ON "device_states" USING btree ("due_at") WHERE due_at is not null;--> statement-breakpoint
CREATE INDEX "events_app_id_at_index" ON "events" USING btree ("app_id","at");--> statement-breakpoint
CREATE INDEX "events_app_id_device_id_at_index" ON "events" USING btree ("app_id","device_id","at");--> statement-breakpoint
CREATE INDEX "events_app_id_zone_id_at_type_dwell_ms_device_id_index" ON "events" USING btree ("app_id","zone_id","at","type","dwell_ms","device_id");--> statement-breakpoint
CREATE INDEX "tracks_app_id_device_id_last_at_index" ON "tracks" USING btree ("app_id","device_id","last_at");--> statement-breakpoint
CREATE INDEX "tracks_app_id_received_at_index" ON "tracks" USING btree ("app_id","received_at");--> statement-breakpoint
CREATE INDEX "keys_app_id_index" ON "keys" USING btree ("app_id");--> statement-breakpoint
CREATE INDEX "share_links_app_id_index" ON "share_links" USING btree ("app_id");--> statement-breakpoint
CREATE INDEX "in_app_events_app_id_action_name_at_index" ON "in_app_events" USING btree ("app_id","action_name","at");--> statement-breakpoint
CREATE INDEX "in_app_events_app_id_received_at_index" ON "in_app_events" USING btree ("app_id","received_at");--> statement-breakpoint
CREATE INDEX "notification_receipts_app_id_campaign_id_fired_at_index" ON "notification_receipts" USING btree ("app_id","campaign_id","fired_at");--> statement-breakpoint
CREATE INDEX "notification_receipts_app_id_received_at_index" ON "notification_receipts" USING btree ("app_id","received_at");--> statement-breakpoint
CREATE INDEX "segments_app_id_id_index" ON "segments" USING btree ("app_id","id");--> statement-breakpoint
CREATE INDEX "plan_files_app_id_index" ON "plan_files" USING btree ("app_id");--> statement-breakpoint
CREATE INDEX "venues_app_id_id_index" ON "venues" USING btree ("app_id","id");--> statement-breakpoint
CREATE INDEX "webhook_messages_webhook_id_next_attempt_at_id_index" ON "webhook_messages" USING btree ("webhook_id","next_attempt_at","id") WHERE status = 'pending';--> statement-breakpoint
CREATE INDEX "webhook_messages_app_id_webhook_id_id_index" ON "webhook_messages" USING btree ("app_id","webhook_id","id");--> statement-breakpoint
CREATE INDEX "webhooks_app_id_index" ON "webhooks" USING btree ("app_id");--> statement-breakpoint
CREATE INDEX "zones_app_id_id_index" ON "zones" USING btree ("app_id","id");--> statement-breakpoint
CREATE INDEX "zones_app_id_external_id_index" ON "zones" USING btree ("app_id","external_id");