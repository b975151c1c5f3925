import { stringify } from 'csv-stringify/sync';
import { NUMBER } from '../input/values/number.js';
import type { Row, Table } from './table.js';

const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;
const NUMBERS = new RegExp(`^${NUMBER}(,${NUMBER})*$`);

/** An apostrophe keeps a spreadsheet from running a label. Numbers and rectangles cannot run, and stay as they are. */
function inert(text: string): string {
  return FORMULA.test(text) && !NUMBERS.test(text) ? `'${text}` : text;
}

export async function* csvText({ columns, header, rows }: Table): AsyncGenerator<string> {
  if (header) yield stringify([columns]);
  for await (const some of rows) {
    if (some.length === 0) continue;
    const onlyNumbers = some[0].every((value) => typeof value === 'number');
    yield onlyNumbers ? numberLines(some) : stringify(some, { cast: { string: inert }, quoted_match: /\r/ });
  }
}

/** Joins write millions of these, and numbers never need quotes. */
function numberLines(rows: Row[]): string {
  let text = '';
  for (const row of rows) text += `${row.join(',')}\n`;
  return text;
}
