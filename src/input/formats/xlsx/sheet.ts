// The rows of a sheet, streamed.

import { isoText } from './dates.js';
import type { Sheet, Workbook } from './workbook.js';
import { type Attributes, CellText, parseInSteps } from './xml.js';

const MOST_COLUMNS = 16_384;
/** Excel's own limit is 1,048,576 rows, which other writers pass. */
const MOST_SKIPPED_ROWS = 1 << 20;

export interface SheetRow {
  /** From 1. */
  line: number;
  /** With holes for the cells that are empty. */
  cells: (string | undefined)[];
}

/** Some at a time, without the empty ones. */
export async function* sheetRows(workbook: Workbook, { entry }: Sheet): AsyncGenerator<SheetRow[]> {
  const rows: SheetRow[] = [];
  const text = new CellText();
  let row: SheetRow = { line: 0, cells: [] };
  let cell: Attributes = {};
  let column = -1;
  const steps = parseInSteps(workbook.name, entry, {
    open(tag, attributes) {
      text.open(tag);
      if (tag === 'row') {
        row = { line: lineOf(attributes.r, row.line), cells: [] };
        column = -1;
      } else if (tag === 'c') {
        cell = attributes;
        column = attributes.r ? columnOf(attributes.r) : column + 1;
        if (column < 0 || column >= MOST_COLUMNS) throw new Error(`row ${row.line} has a cell outside the sheet`);
      }
    },
    text: (piece) => text.add(piece),
    close(tag) {
      text.close(tag);
      if (tag === 'row' && row.cells.length > 0) rows.push(row);
      if (tag !== 'c') return;
      const value = cellValue(workbook, cell, text.take());
      if (value !== '') row.cells[column] = value;
    },
  });
  for await (const _ of steps) yield rows.splice(0);
}

function lineOf(stated: string | undefined, previous: number): number {
  const line = stated === undefined ? previous + 1 : Number(stated);
  const follows = Number.isInteger(line) && line > previous && line - previous <= MOST_SKIPPED_ROWS;
  if (!follows) throw new Error(`the row after row ${previous} is out of order`);
  return line;
}

/** From 0, of a reference such as `AB12`. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference[at] >= 'A'; at++) column = 26 * column + (reference.charCodeAt(at) & 31);
  return column - 1;
}

function cellValue(workbook: Workbook, { t: type = 'n', s: style = '0' }: Attributes, text: string): string {
  // An error, such as #N/A, is no value.
  if (text === '' || type === 'e') return '';
  if (type === 'b') return String(text === '1' || text === 'true');
  if (type === 's') {
    const shared = workbook.sharedStrings[Number(text)];
    if (shared === undefined) throw new Error(`it has no text number ${text}`);
    return shared;
  }
  if (type !== 'n') return text;
  const shown = workbook.styles[Number(style)] ?? 'number';
  if (shown === 'number') return text;
  return isoText(Number(text), shown, workbook.countsFrom1904) ?? text;
}
