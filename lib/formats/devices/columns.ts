import type { DeviceColumn } from '../../model/device-import';
import type { Mapping } from '../../model/import';
import { type Vocabulary, guessColumns, headingTest, unusedColumns } from '../cells/columns';
import type { Sheet } from '../sheet';

export type DeviceMapping = Mapping<DeviceColumn>;

const HEADINGS: Vocabulary<DeviceColumn> = {
  deviceId: { whole: 'deviceid device deviceidentifier udid trackerid id' },
  alias: { whole: 'alias devicealias aliasid userid externalid extid externaluserid' },
  tags: { whole: 'tags tag labels devicetags' },
  language: { whole: 'language lang locale languagecode preferredlanguage sprache langue idioma' },
};

/** Beside a device id these are only properties, since taking one for the alias would overwrite the app's own. */
const CUSTOMER_KEYS = {
  alias: {
    whole:
      'customerid customernumber customerno memberid membernumber memberno loyaltyid loyaltynumber accountid username customer user email emailaddress',
  },
};

/** What the export of a segment says about a device, and an import does not set. */
const EXPORTED_FACTS = ['kind', 'model', 'lastSeenAt'];

const [isOwn, isCustomerKey] = [headingTest(HEADINGS), headingTest(CUSTOMER_KEYS)];
export const isDeviceHeading = (text: string): boolean => isOwn(text) || isCustomerKey(text);

export function guessDeviceColumns(sheet: Sheet, chosen: DeviceMapping = {}): DeviceMapping {
  const mapping = guessColumns(sheet, HEADINGS, chosen);
  return mapping.deviceId ? mapping : { ...mapping, ...guessColumns<'alias'>(sheet, CUSTOMER_KEYS, mapping) };
}

export function otherColumns(sheet: Sheet, mapping: DeviceMapping): string[] {
  const isExport = EXPORTED_FACTS.every((column) => sheet.columns.includes(column));
  return unusedColumns(sheet, mapping).filter((column) => !(isExport && EXPORTED_FACTS.includes(column)));
}
