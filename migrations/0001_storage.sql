-- These rows are rewritten constantly. Spare room in each page lets an update stay there and skip the indexes.
ALTER TABLE "device_positions" SET (fillfactor = 25);--> statement-breakpoint
ALTER TABLE "device_states" SET (fillfactor = 70);--> statement-breakpoint
ALTER TABLE "decision_counts" SET (fillfactor = 50);--> statement-breakpoint
ALTER TABLE "beacons_heard" SET (fillfactor = 50);
