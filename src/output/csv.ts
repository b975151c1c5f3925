import { NUMBER } from '../input/columns/values/number.js';
import { csvStringify } from '../runtime/libraries.js';
import { numberLines } from './number-lines.js';
import type { Table } from './table.js';

const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;
const NUMBERS = new RegExp(`^${NUMBER}(,${NUMBER})*$`);

/** An apostrophe keeps a spreadsheet from running a label. Numbers and rectangles cannot run, and stay as they are. */
function inert(text: string): string {
  return FORMULA.test(text) && !NUMBERS.test(text) ? `'${text}` : text;
}

export async function* csvText({ columns, header, rows }: Table): AsyncGenerator<string> {
  if (header) yield csvStringify().stringify([columns]);
  for await (const some of rows) {
    if (some.length === 0) continue;
    const onlyNumbers = some[0].every((value) => typeof value === 'number');
    yield onlyNumbers
      ? numberLines(some as number[][])
      : csvStringify().stringify(some, { cast: { string: inert }, quoted_match: /\r/ });
  }
}
