import * as z from 'zod';
import { idSchema, nameSchema } from './common';
import { ROLES } from './permissions';

export const emailSchema = z.string().trim().toLowerCase().pipe(z.email('Enter an email address').max(200));
export const passwordSchema = z.string().min(10, 'Use at least 10 characters').max(128);

export const userSchema = z.object({
  id: z.string(),
  name: z.string(),
  email: z.string(),
  role: z.enum(ROLES),
  appIds: z.array(idSchema).nullable().describe('Null means every app.'),
});
export type User = z.infer<typeof userSchema>;

export const setupSchema = z.object({
  token: z.string().max(200),
  name: nameSchema,
  email: emailSchema,
  password: passwordSchema,
});

/** What the dashboard needs before it draws anything. */
export const sessionSchema = z.object({
  user: userSchema.nullable(),
  needsSetup: z.boolean(),
  publicUrl: z.string(),
  signIn: z.object({
    ssoLabel: z.string().nullable().describe('Null when there is no single sign-on.'),
    passwords: z.boolean(),
    sendsMail: z.boolean().describe('Whether invitations and reset links are e-mailed.'),
  }),
  map: z.object({
    mapboxToken: z.string().nullable(),
    styleUrl: z.string().nullable().describe('`offline` means that the page must make no outside request.'),
    photonUrl: z.string().nullable(),
  }),
});
export type Session = z.infer<typeof sessionSchema>;
