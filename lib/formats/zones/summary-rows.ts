import { cellOf } from '../cells/columns';
import { parseDegrees } from '../cells/coordinates';
import { quoted } from '../file-error';
import { listRows } from '../findings';
import type { Sheet, SheetRow } from '../sheet';
import type { ZoneMapping } from './columns';

/** No place has one of these for its name. */
const SURE =
  /^(averages?|avg|mean|median|(grand|sub|overall)[ -]?(total|average)s?|totals|std ?dev|durchschnitt|mittelwert|gesamt(summe|ergebnis)?|(zwischen)?summe|moyenne|total général|sous-total|promedio|gemiddelde?|totaal|итого|всего|среднее|合計|合计|总计|平均)$/i;
/** There are petrol stations called Total and restaurants called Max, so these need their figures to agree. */
const LIKELY =
  /(^|\P{L})((sub)?total[es]?|sum|summary|suma|somme|soma|average|avg|mean|m[eé]dia|min(imum)?|max(imum)?|count|overall|all|ergebnis|gesamt)(\P{L}|$)/iu;
const ROWS_NAMED = 5;
const LONGEST_LABEL = 60;

/** The running figures of one column. */
class Tally {
  private count = 0;
  private sum = 0;
  private least = Infinity;
  private most = -Infinity;

  add(value: number): void {
    if (Number.isNaN(value)) return;
    this.count++;
    this.sum += value;
    this.least = Math.min(this.least, value);
    this.most = Math.max(this.most, value);
  }

  /** Whether the text is one of them, to as many decimals as it shows. */
  gives(text: string, label: string): boolean {
    const slack = Math.max(0.51 * 10 ** -(/[.,](\d+)/.exec(text)?.[1]?.length ?? 2), 1e-9);
    const figures = /min|max|count/i.test(label)
      ? [this.least, this.most, this.count]
      : [this.sum, this.sum / this.count];
    return this.count > 1 && figures.some((figure) => Math.abs(figure - parseDegrees(text)) <= slack);
  }
}

/** A table's rows without the totals and averages that a spreadsheet adds, which may well be valid positions. */
export function withoutSummaries(sheet: Sheet, mapping: ZoneMapping): SheetRow[] {
  if (sheet.layout === 'features' || mapping.fenceTypes || !mapping.lat || !mapping.lon) return sheet.rows;
  const fresh = (): Tally[] => [new Tally(), new Tally()];
  const whole = fresh();
  let group = fresh();
  let groupEnded = false;
  const skipped: { row: number; label: string }[] = [];
  const rows = sheet.rows.filter((row, index) => {
    const position = [cellOf(row, mapping.lat) ?? '', cellOf(row, mapping.lon) ?? ''];
    const name = cellOf(row, mapping.name);
    const [first = ''] = sheet.columns;
    const label = (name || row.cell(first) || '').slice(0, LONGEST_LABEL).replace(/ ?[:=.]$/, '');
    const addsUp = (): boolean =>
      [whole, group].some((tallies) =>
        tallies.every((tally, axis) => tally.gives(position[axis] ?? '', label)),
      );
    const isLast = index === sheet.rows.length - 1;
    const isTotal = /^(total|sum)$/i.test(label);
    const degrees = position.map((text) => parseDegrees(text));
    const isPlaced = Math.abs(degrees[0] ?? NaN) <= 90 && Math.abs(degrees[1] ?? NaN) <= 180;
    const isSummary =
      SURE.test(label) ||
      ((LIKELY.test(`${label} ${row.cell(first)?.slice(0, LONGEST_LABEL)}`) || (isLast && name === '')) &&
        addsUp()) ||
      (isTotal && !isPlaced && (isLast || skipped.length > 0));
    if (isSummary) {
      skipped.push({ row: row.row, label });
      groupEnded = true;
      return false;
    }
    if (isTotal && isLast)
      sheet.warnings.push(`The last row may be a total and not a place (row ${row.row}).`);
    if (groupEnded) [group, groupEnded] = [fresh(), false];
    for (const tallies of [whole, group]) tallies.forEach((tally, axis) => tally.add(degrees[axis] ?? NaN));
    return true;
  });
  if (skipped.length > 0) {
    const labels = [
      ...new Set(skipped.flatMap(({ label }) => (/\p{L}/u.test(label) ? quoted(label) : []))),
    ].slice(0, ROWS_NAMED);
    const where = listRows(skipped.map(({ row }) => row));
    sheet.warnings.push(
      `Skipped ${where}, which ${skipped.length > 1 ? 'sum' : 'sums'} up other rows${labels.length > 0 ? `: ${labels.join(', ')}` : ''}.`,
    );
  }
  return rows;
}
