// Text in SQL, as the embedded engine decodes it.

import { MISSING_WORDS } from '../../../../input/columns/values/number.js';
import { decodeText } from '../../../../input/formats/text/records.js';
import type { Bind } from '../parameters.js';

/** The bytes for which Windows-1252, which Spark lacks, differs from Latin-1. */
const DIFFERING_BYTES = Buffer.from(Array.from({ length: 32 }, (_, offset) => 0x80 + offset));

/** Bytes that are no UTF-8 are Windows-1252. */
export function decoded(text: string, bind: Bind): string {
  const latin1 = `decode(cast(${text} AS BINARY), 'ISO-8859-1')`;
  const from = bind(DIFFERING_BYTES.toString('latin1'));
  const to = bind(decodeText(DIFFERING_BYTES));
  return `IF(is_valid_utf8(${text}), ${text}, translate(${latin1}, ${from}, ${to}))`;
}

export function isMissingWord(text: string, bind: Bind): string {
  return `lower(${text}) IN (${MISSING_WORDS.map(bind).join(', ')})`;
}
