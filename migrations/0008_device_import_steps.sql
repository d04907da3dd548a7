CREATE TABLE "device_import_steps" (
	"app_id" bigint NOT NULL,
	"import_id" bigint NOT NULL,
	"device_id" text COLLATE "C" NOT NULL,
	"change" json NOT NULL,
	CONSTRAINT "device_import_steps_import_id_device_id_pk" PRIMARY KEY("import_id","device_id")
);
--> statement-breakpoint
ALTER TABLE "device_import_steps" ADD CONSTRAINT "device_import_steps_import_id_imports_id_fk" FOREIGN KEY ("import_id") REFERENCES "public"."imports"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "device_import_steps_app_id_device_id_index" ON "device_import_steps" USING btree ("app_id","device_id");