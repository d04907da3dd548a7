CREATE TABLE "export_state" (
	"is_only_row" boolean PRIMARY KEY DEFAULT true NOT NULL,
	"last" jsonb,
	"failure" jsonb
);
