// The limit on a binary file that is held in memory.

import { failure } from '../../messages/errors.js';
import { Pipe } from '../sources/pipe.js';
import type { Source } from '../sources/source.js';
import { ZipMember } from '../sources/zip-member.js';

export const MOST_HELD_BYTES = 2 ** 30;

const CUT_DOWN = 'Keep only the zones that you need, or simplify them, as with ogr2ogr -simplify.';

/** `what` is such as `a GeoPackage`. A pipe's size is not known beforehand, so it passes. */
export function checkHeldBytes(source: Source, what: string, remedy = CUT_DOWN): void {
  if (source instanceof ZipMember) checkSize(source.name, source.entry.size, what, remedy);
  if (!(source instanceof Pipe)) checkSize(source.name, source.size, what, remedy);
}

export function checkSize(name: string, bytes: number, what: string, remedy = CUT_DOWN): void {
  if (bytes > MOST_HELD_BYTES)
    throw failure(`${name} is over 1 GiB, the limit for ${what}, which is held in memory`, remedy);
}
