import type { Dialect } from '../../../../input/formats/text/layout.js';

export interface TextLayout {
  dialect: Dialect;
  /** The lines above the rows, byte for byte. Spark does not number lines, so they are skipped by their content. */
  preamble: Uint8Array[];
  /** Whether quoted fields run over line breaks. Joining their lines costs a sort, so it is not done otherwise. */
  isMultiline: boolean;
  /** Whether most of the first rows need no care. */
  isMostlyOrdinary: boolean;
  /** The last line, if it is cut off. */
  cutOffLine?: Uint8Array;
}
