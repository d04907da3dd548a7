import { Findings } from '../../formats/findings';
import type { RejectedRow } from '../../model/import';
import type { Edit } from '../config/edit';
import type { Db } from '../db/database';
import type { Call } from '../http/route';

/** Where an import reads from, and writes to. A dry run has no edit, so it cannot write and locks nothing. */
export interface ImportScope {
  db: Db;
  appId: string;
  edit: Edit | null;
  findings: Findings;
}

interface Report {
  rejected: RejectedRow[];
  warnings: string[];
}

/** Runs `work` in one transaction, and adds what it finds to what the reader of the file found. */
export async function runImport<Result extends object>(
  call: Call<string, { dryRun: boolean }>,
  file: Report,
  work: (scope: ImportScope) => Promise<Result>,
): Promise<Result & Report> {
  const { services, appId } = call;
  const findings = new Findings();
  const result = await (call.query.dryRun
    ? work({ db: services.db, appId, edit: null, findings })
    : services.editor.edit(call, (edit) => work({ db: edit.tx, appId, edit, findings })));
  return {
    ...result,
    rejected: [...file.rejected, ...findings.rejected].sort((a, b) => a.row - b.row),
    warnings: [...file.warnings, ...findings.warnings],
  };
}
