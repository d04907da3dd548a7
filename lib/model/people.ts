import * as z from 'zod';
import { idSchema, nameSchema } from './common';
import { ROLES } from './permissions';
import { emailSchema, passwordSchema, userSchema } from './session';

const roleSchema = z.enum(ROLES);
const appIdsSchema = z.array(idSchema).min(1, 'Choose at least one app').max(1_000).nullable();

export const personSchema = userSchema.extend({
  version: z.int(),
  twoFactorEnabled: z.boolean(),
  hasPassword: z.boolean(),
  hasSingleSignOn: z.boolean(),
  roleIsFromClaim: z
    .boolean()
    .describe('The identity provider sets their role each time they sign in through it.'),
  createdAt: z.string(),
});
export type Person = z.infer<typeof personSchema>;

export const personPatchSchema = z.object({
  name: nameSchema.optional(),
  role: roleSchema.optional(),
  appIds: appIdsSchema.optional().describe('Null means every app.'),
  twoFactorEnabled: z
    .literal(false)
    .optional()
    .describe('For someone who has lost their phone and their codes.'),
  version: z.int().optional(),
});
export type PersonPatch = z.output<typeof personPatchSchema>;

export const accountSchema = personSchema.extend({
  signIns: z.array(
    z.object({
      createdAt: z.string(),
      address: z.string().nullable(),
      userAgent: z.string().nullable(),
      isCurrent: z.boolean(),
    }),
  ),
});
export type Account = z.infer<typeof accountSchema>;

export const invitationInputSchema = z.object({
  email: emailSchema,
  role: roleSchema,
  appIds: appIdsSchema.default(null).describe('Null means every app, including later ones.'),
});
export type InvitationInput = z.output<typeof invitationInputSchema>;

const linkMailSchema = z.object({
  status: z.enum(['queued', 'sent', 'failed']).describe('`sent` means that the mail server took it.'),
  problem: z.string().nullable().describe('Why the last try failed.'),
});
export type LinkMail = z.infer<typeof linkMailSchema>;

export const invitationSchema = userSchema.pick({ email: true, role: true, appIds: true }).extend({
  id: idSchema,
  expiresAt: z.string(),
  mail: linkMailSchema.nullable().describe('Null when the link was not e-mailed.'),
});
export type Invitation = z.infer<typeof invitationSchema>;

export const linkSchema = invitationSchema.extend({
  url: z.string().describe('Shown only once, and works once.'),
});
export type Link = z.infer<typeof linkSchema>;

export const linkTokenSchema = z.object({ token: z.string().max(200) });

export const acceptanceSchema = linkTokenSchema.extend({
  name: nameSchema.optional().describe('Needed for an invitation, but not to reset a password.'),
  password: passwordSchema,
});
