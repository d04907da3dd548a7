import { LONGEST_ADDRESS } from '../../model/address';
import { type Vocabulary, guessColumns, listColumns } from '../cells/columns';
import { isBlank } from '../cells/numbers';
import { FileError, RowError, quoted } from '../file-error';
import { type Sheet, type SheetRow, samplesOf } from '../sheet';

/** In the order in which they are joined. */
const PARTS = {
  number: { whole: 'housenumber houseno streetnumber streetno buildingnumber hausnummer hausnr huisnummer' },
  street: {
    whole:
      'address fulladdress streetaddress streetaddr street streetname address1 addressline1 addr addr1 adresse anschrift straße strasse rue direccion calle indirizzo adres straat endereco адрес 住所 地址',
    words: 'address street adresse',
  },
  more: { whole: 'address2 addressline2 addr2' },
  city: {
    whole: 'city town towncity citytown locality suburb strcity ort stadt ville ciudad citta plaats cidade',
    words: 'city town',
  },
  state: {
    whole: 'state province stateprovince strstate statecode bundesland provincia',
    words: 'state province',
  },
  postcode: {
    whole: 'postcode postalcode zip zipcode zip5 plz postleitzahl codepostal codigopostal cap cep',
    words: 'zip postcode postal',
  },
  country: { whole: 'country countrycode countryname land pays pais paese' },
} satisfies Vocabulary<string>;

/** The columns that make up an address; none if there is neither a street nor a postcode, since a town is no store. */
export function findAddressColumns(sheet: Sheet, chosen?: string[]): string[] {
  const unknown = chosen?.find((column) => !sheet.columns.includes(column));
  if (unknown !== undefined)
    throw new FileError(`The file has no column ${quoted(unknown)}; it has ${listColumns(sheet)}.`);
  if (chosen) return chosen;
  // An "e-mail address" or a "web address" is not one.
  const fits = (_part: string, column: string): boolean =>
    !samplesOf(sheet, column).some((text) => /^\S+@\S+$|^https?:|^www\.|^([\da-f]{1,3}[.:]){3}/i.test(text));
  const mapping = guessColumns(sheet, PARTS, {}, fits);
  if (!mapping.street && !mapping.postcode) return [];
  return (Object.keys(PARTS) as (keyof typeof PARTS)[]).flatMap((part) => mapping[part] ?? []);
}

export function readAddress(row: SheetRow, columns: string[]): string {
  const parts = columns
    .map((column) => row.cell(column)?.replace(/\s+/g, ' '))
    .filter((text) => !isBlank(text));
  const address = parts.join(', ').replace(/^(\d+\w?),/, '$1');
  if (!/[\p{L}\p{N}]/u.test(address)) throw new RowError('It has no address');
  if (address.length > LONGEST_ADDRESS)
    throw new RowError(`The address is longer than ${LONGEST_ADDRESS} characters`);
  return address;
}
