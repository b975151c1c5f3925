import { failure, type HotspotError, reasonOf } from '../../messages/errors.js';

export function cannotRead(name: string, error: unknown): HotspotError {
  return failure(`cannot read ${name}: ${reasonOf(error)}`);
}
