import * as z from 'zod';

export const MOST_NAME_LENGTH = 40;
export const MOST_IMAGE_BYTES = 2 ** 20;
export const MOST_LOGO_PIXELS = 2_048;
export const ICON_PIXELS = 512;

const backdropSchema = z
  .enum(['light', 'dark'])
  .nullable()
  .describe('What the logo can be seen on, and is given in the other theme. Null if it shows on both.');

export const brandingSchema = z.object({
  name: z.string(),
  accentColor: z.string().describe('As it was chosen. Screens use shades of it that keep their contrast.'),
  logo: z
    .object({ url: z.string(), width: z.number(), height: z.number(), backdrop: backdropSchema })
    .nullable(),
});
export type Branding = z.infer<typeof brandingSchema>;
export type Logo = NonNullable<Branding['logo']>;

export const brandNameSchema = z
  .string()
  .trim()
  .min(1, 'Enter a name')
  .max(MOST_NAME_LENGTH, `Use at most ${MOST_NAME_LENGTH} characters`)
  .regex(/^[^\p{Cc}\p{Zl}\p{Zp}]*$/u, 'A name must be one line of text');

export const accentColorSchema = z
  .string()
  .trim()
  .regex(/^#[\da-fA-F]{6}$/, 'Enter a colour such as #0b7a5c')
  .toLowerCase();

const pngSchema = z.base64('Expected a PNG file in base64');

export const brandingPatchSchema = z
  .object({
    name: brandNameSchema.nullable(),
    accentColor: accentColorSchema.nullable(),
    logo: z.object({ png: pngSchema, backdrop: backdropSchema.default('light') }).nullable(),
    icon: pngSchema
      .nullable()
      .describe(
        `For Home Screens and notifications: ${ICON_PIXELS} pixels square, with a margin of a tenth. Changing the logo without it brings back the default.`,
      ),
  })
  .partial()
  .describe('What is left out stays, and null brings back the default.');
export type BrandingPatch = z.output<typeof brandingPatchSchema>;
