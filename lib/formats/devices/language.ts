import { languageSchema } from '../../model/common';

const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];
let tagsByName: Map<string, string> | undefined;

/** Each two-letter language by its name in English and in itself. */
function listNames(): Map<string, string> {
  const nameOf = (tag: string, locale: string): string | undefined =>
    new Intl.DisplayNames(locale, { type: 'language', fallback: 'none' }).of(tag)?.toLowerCase();
  const tags = Intl.getCanonicalLocales(LETTERS.flatMap((first) => LETTERS.map((second) => first + second)));
  return new Map(
    tags.flatMap((tag) => {
      const english = nameOf(tag, 'en');
      return english ? [english, nameOf(tag, tag) ?? english].map((name) => [name, tag] as const) : [];
    }),
  );
}

/** The tag for `fr-CA`, `fr_CA`, "French" or "Français". Undefined for anything else. */
export function readLanguage(text: string): string | undefined {
  const tag = text.replaceAll('_', '-');
  if (languageSchema.safeParse(tag).success) return tag;
  return (tagsByName ??= listNames()).get(text.toLowerCase());
}
