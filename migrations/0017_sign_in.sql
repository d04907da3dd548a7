ALTER TABLE "invitations" DROP CONSTRAINT "invitations_email_unique";--> statement-breakpoint
ALTER TABLE "users" ADD COLUMN "role_is_from_claim" boolean DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE "users" ADD COLUMN "recovery_until" timestamp with time zone;--> statement-breakpoint
ALTER TABLE "invitations" ADD COLUMN "mail" jsonb;