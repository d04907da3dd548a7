CREATE TABLE "branding" (
	"is_only" boolean PRIMARY KEY DEFAULT true NOT NULL,
	"name" text,
	"accent_color" text,
	"logo" "bytea",
	"logo_backdrop" text,
	"icon" "bytea",
	CONSTRAINT "branding_has_one_row" CHECK (is_only)
);
