import * as z from 'zod';
import { idSchema } from './common';

/** Something that refers to a zone, a segment or a campaign. */
export const useSchema = z.object({ kind: z.enum(['campaign', 'segment']), id: idSchema, name: z.string() });
export type Use = z.infer<typeof useSchema>;
