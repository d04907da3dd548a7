import { BEACON_COLUMNS, type BeaconColumn, type Mapping } from '../model/import';
import {
  FLOOR,
  LATITUDE,
  LONGITUDE,
  VENUE,
  type Vocabulary,
  guessColumns,
  unusedColumns,
} from './cells/columns';
import { mostly } from './cells/coordinates';
import { parseNumber } from './cells/numbers';
import { addPointColumns, guessPositionColumns, settlePosition } from './cells/position-columns';
import { quoted } from './file-error';
import { type Sheet, samplesOf } from './sheet';

export const BEACON_HEADINGS: Vocabulary<BeaconColumn> = {
  name: { whole: 'name beaconname label alias title description', words: 'name' },
  uuid: { whole: 'uuid proximityuuid proximity', words: 'uuid' },
  major: { whole: 'major', words: 'major' },
  minor: { whole: 'minor', words: 'minor' },
  mac: { whole: 'mac macaddress bdaddr', words: 'mac' },
  txPower: { whole: 'txpower measuredpower rssiat1m rssi1m power', words: 'tx' },
  lat: LATITUDE,
  lon: LONGITUDE,
  venue: VENUE,
  floor: FLOOR,
};

const UUID = /^\{?[\da-f]{8}([- ]?[\da-f]{4}){3}[- ]?[\da-f]{12}\}?$/i;
const MAC = /^([\da-f]{2}[:-]){5}[\da-f]{2}$|^([\da-f]{4}\.){2}[\da-f]{4}$|^(?=.*[a-f])[\da-f]{12}$/i;

/** A radio's own power, which vendors also call TxPower, is between about -30 and 20 dBm. */
export function isStrengthAtOneMeter(dBm: number): boolean {
  return dBm >= -100 && dBm <= -30;
}

function isStrength(text: string): boolean {
  return isStrengthAtOneMeter(parseNumber(text.replace(/ ?dBm$/i, '')));
}

/** Of several powers, the one headed as measured at 1 m, else the one whose values can be. */
function findStrengthColumn(sheet: Sheet, columns: string[]): string | undefined {
  const powers = columns.filter(
    (column) =>
      /power|pwr|rssi|tx|signal|strength|dbm|calib/i.test(column) &&
      !/(?<!\d)0 ?m/i.test(column) &&
      mostly(samplesOf(sheet, column), isStrength),
  );
  return (
    powers.find((column) => /(?<!\d)(1|one)[ _-]?m|meas|calib|ref/i.test(column)) ??
    powers.find((column) => /power|pwr|tx/i.test(column))
  );
}

/** By what they hold. With no header, the two whole numbers after a UUID are its major and minor. */
function guessByValues(sheet: Sheet, mapping: Mapping<BeaconColumn>): void {
  const guessed: string[] = [];
  const guess = (field: BeaconColumn, test: (text: string) => boolean, after?: string | null): void => {
    const free = unusedColumns(sheet, mapping);
    const next = sheet.columns[sheet.columns.indexOf(after ?? '') + 1];
    const column = free.find((name) => (!after || name === next) && mostly(samplesOf(sheet, name), test));
    if (!column || mapping[field] !== undefined) return;
    mapping[field] = column;
    guessed.push(`${quoted(column)} as ${BEACON_COLUMNS[field]}`);
  };
  const isWhole = (text: string): boolean => /^\d{1,5}$/.test(text);
  guess('uuid', (text) => UUID.test(text));
  guess('mac', (text) => MAC.test(text));
  if (mapping.uuid) guess('major', isWhole, mapping.uuid);
  if (mapping.major) guess('minor', isWhole, mapping.major);
  if (sheet.layout === 'bare') {
    guessPositionColumns(sheet, mapping);
    guess('txPower', isStrength);
    guess('name', (text) => /\p{L}/u.test(text));
  }
  const cause =
    sheet.layout === 'bare' ? 'The file has no header' : 'No heading names the UUID or the MAC address';
  if (guessed.length > 0)
    sheet.warnings.push(`${cause}, so columns were read by what they hold: ${guessed.join(', ')}.`);
}

export function guessBeaconColumns(sheet: Sheet, chosen: Mapping<BeaconColumn> = {}): Mapping<BeaconColumn> {
  addPointColumns(sheet);
  const txPower = findStrengthColumn(sheet, unusedColumns(sheet, chosen));
  const mapping = guessColumns(sheet, BEACON_HEADINGS, { ...(txPower && { txPower }), ...chosen });
  if (sheet.layout === 'bare' || (!mapping.uuid && !mapping.mac)) guessByValues(sheet, mapping);
  settlePosition(sheet, mapping);
  return mapping;
}
