CREATE TABLE "addresses" (
	"app_id" bigint NOT NULL,
	"key" text NOT NULL,
	"position" json NOT NULL,
	"found" text,
	"doubt" text,
	CONSTRAINT "addresses_app_id_key_pk" PRIMARY KEY("app_id","key")
);
--> statement-breakpoint
ALTER TABLE "addresses" ADD CONSTRAINT "addresses_app_id_apps_id_fk" FOREIGN KEY ("app_id") REFERENCES "public"."apps"("id") ON DELETE cascade ON UPDATE no action;