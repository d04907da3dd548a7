import { fenceCenter } from '../../geo/outline';
import type { Fence } from '../../model/fence';
import { POLAR_DEGREES, SWAPPED } from '../cells/coordinates';
import type { Findings } from '../findings';

interface Placed {
  row: number;
  fields: { name?: string; fences: Fence[] };
}

/**
 * Swapping shows only where the longitude passes 90°. The other rows of such a file would land near a pole
 * without complaint, so they are held back too.
 */
export function withoutSwapped<Draft extends Placed>(
  drafts: Draft[],
  findings: Findings,
  warnings: string[],
): Draft[] {
  const centers = drafts.map(({ fields: { fences } }) =>
    fences[0] ? fenceCenter(fences[0]) : ([0, 0] as const),
  );
  if (centers.some(([lon]) => Math.abs(lon) > 90)) return drafts;
  const swapped = findings.rejected.filter(({ reason }) => reason.includes(SWAPPED)).length;
  const antarctic = centers.filter(([, lat]) => lat < -POLAR_DEGREES).length;
  if (swapped + antarctic <= drafts.length - antarctic) return drafts;
  if (swapped === 0) {
    warnings.push(`Most places are in Antarctica: ${SWAPPED}. If they are, swap them and import again.`);
    return drafts;
  }
  warnings.push(`In most of the file, ${SWAPPED}. If they are, swap them and import again.`);
  return drafts.filter(({ row, fields }, index) => {
    if (Math.abs(centers[index]?.[1] ?? 0) < POLAR_DEGREES) return true;
    findings.reject(row, `It would lie near a pole; as in other rows, ${SWAPPED}`, fields.name);
    return false;
  });
}
