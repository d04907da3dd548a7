import { fileTrouble } from '../server/platform/file-trouble';
import { StartupError } from '../server/platform/startup-error';

/** Turns whatever went wrong into the one sentence that a command prints. */
export function explain(doing: string): (error: unknown) => never {
  return (error) => {
    if (error instanceof StartupError || !(error instanceof Error)) throw error;
    throw new StartupError(`Could not ${doing}: ${fileTrouble(error)}.`);
  };
}
