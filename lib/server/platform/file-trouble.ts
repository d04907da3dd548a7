import { errorCode } from './db/errors';
import { reasonOf } from './db/start-errors';

const TROUBLES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of that path is a file',
  EEXIST: 'a file is in the way',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
};

/** Why a file could not be read or written, as the end of a sentence. */
export function fileTrouble(error: unknown): string {
  return TROUBLES[errorCode(error)] ?? reasonOf(error).replace(/\.$/, '');
}
