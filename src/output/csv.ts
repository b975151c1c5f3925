import { NUMBER } from '../input/columns/values/number.js';
import { csvStringify } from '../runtime/libraries.js';
import { numberLines } from './number-lines.js';
import type { Table } from './table.js';

const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;
const NUMBERS = new RegExp(`^${NUMBER}(,${NUMBER})*$`);

/** An apostrophe keeps a spreadsheet from running a label. Numbers and rectangles cannot run, and stay as they are. */
function escapeFormula(text: string): string {
  return FORMULA.test(text) && !NUMBERS.test(text) ? `'${text}` : text;
}

export async function* csvText({ columns, header, rows }: Table): AsyncGenerator<string> {
  if (header) yield csvStringify().stringify([columns]);
  for await (const batch of rows) {
    if (batch.length === 0) continue;
    const onlyNumbers = batch[0].every((value) => typeof value === 'number');
    if (onlyNumbers) yield numberLines(batch as number[][]);
    else yield csvStringify().stringify(batch, { cast: { string: escapeFormula }, quoted_match: /\r/ });
  }
}
