import type { Packing } from '../../sources/bytes.js';
import { Pipe } from '../../sources/pipe.js';
import type { Source } from '../../sources/source.js';
import type { PointFile } from '../format.js';

/** How text divides into records and fields. */
export interface Dialect {
  delimiter: string;
  /** The fields of the header, or of a typical row. */
  width: number;
  /** The header's line, by which a repeat further down is known. */
  header?: string;
  /** The byte offset and the line number at which the rows start. */
  dataStart: number;
  firstLine: number;
}

export interface TextLayout {
  packing: Packing;
  dialect: Dialect;
}

export type TextFile = PointFile<TextLayout>;

/** Whether a byte range of the file can be read without what comes before it. */
export function isSeekable(source: Source, packing: Packing): boolean {
  return !(source instanceof Pipe) && !packing.gzip && !packing.encoding;
}
