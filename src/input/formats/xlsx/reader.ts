// Reads a sheet of a workbook as a table.

import { quoted } from '../../../base/phrases.js';
import type { InputOptions } from '../../columns/columns.js';
import { openSeekable } from '../../sources/bytes.js';
import type { Source } from '../../sources/source.js';
import { zipEntries } from '../../sources/zip.js';
import { layerNamed, whichLayer } from '../format.js';
import { type RowTable, rowTableReader, type TableLayout, type TableRow } from '../row-table.js';
import { findHeader, namedHeader, type Row } from '../text/find-header.js';
import { isoText, readWorkbook, type Sheet, type Workbook } from './workbook.js';
import { type Attributes, CellText, parseInSteps } from './xml.js';

/** The header is sought among this many rows. */
const TOP_ROWS = 50;

/** A sheet, as its first rows show it. */
interface SheetTable {
  sheet: Sheet;
  width: number;
  header?: Row;
  namesPosition: boolean;
}

export const reader = rowTableReader(openTable);

async function openTable(source: Source, { options }: TableLayout): Promise<RowTable> {
  const { name } = source;
  const { fd, size, close } = await openSeekable(source);
  try {
    const workbook = await readWorkbook(name, await zipEntries({ name, fd, size }));
    const { sheet, width, header } = await chooseSheet(workbook, options);
    return {
      description: `Excel workbook, sheet ${quoted(sheet.name)}`,
      names: header?.fields,
      width,
      firstLine: (header?.line ?? 0) + 1,
      rows: rowsBelow(header, sheetRows(workbook, sheet)),
      close,
    };
  } catch (error) {
    close();
    throw error;
  }
}

/** The one that is named, or else the only one with coordinates, or else the only one with rows. */
async function chooseSheet(workbook: Workbook, options: InputOptions): Promise<SheetTable> {
  const named = layerNamed(workbook.sheets, options.layer);
  if (named) return examine(workbook, named, options);
  const visible = workbook.sheets.filter(({ isHidden }) => !isHidden);
  const candidates = visible.length > 0 ? visible : workbook.sheets;
  const tables: SheetTable[] = [];
  for (const sheet of candidates) tables.push(await examine(workbook, sheet, options));

  const filled = tables.filter(({ width }) => width > 0);
  const withPosition = filled.filter(({ namesPosition }) => namesPosition);
  const likely = withPosition.length > 0 ? withPosition : filled;
  if (likely.length <= 1) return likely[0] ?? tables[0];
  const names = likely.map(({ sheet }) => sheet.name);
  throw whichLayer(workbook.name, 'sheets', names, options.layer);
}

async function examine(workbook: Workbook, sheet: Sheet, options: InputOptions): Promise<SheetTable> {
  const top: SheetRow[] = [];
  for await (const some of sheetRows(workbook, sheet)) {
    top.push(...some.slice(0, TOP_ROWS - top.length));
    if (top.length === TOP_ROWS) break;
  }
  const width = Math.max(0, ...top.map(({ cells }) => cells.length));
  const rows = top.map(({ line, cells }): Row => {
    const fields = Array.from({ length: width }, (_, column) => cells[column] ?? '');
    return { fields, text: fields.join('\t'), line, start: 0, next: 0, nextLine: line + 1 };
  });
  return { sheet, width, header: findHeader(rows, options), namesPosition: namedHeader(rows, options) !== undefined };
}

/** Empty rows and repeats of the header keep their places, so that a message gives the sheet's own row number. */
async function* rowsBelow(header: Row | undefined, rows: AsyncIterable<SheetRow[]>) {
  const repeatsHeader = ({ cells }: SheetRow) => header?.fields.every((name, column) => name === (cells[column] ?? ''));
  let lastLine = header?.line ?? 0;
  for await (const some of rows) {
    const batch: (TableRow | undefined)[] = [];
    for (const row of some) {
      if (row.line <= lastLine || repeatsHeader(row)) continue;
      if (row.line > lastLine + 1) {
        yield batch.splice(0);
        yield new Array<undefined>(row.line - lastLine - 1).fill(undefined);
      }
      batch.push({ fieldAt: (column) => row.cells[column] ?? '' });
      lastLine = row.line;
    }
    yield batch;
  }
}

// The rows of a sheet, streamed.

const MOST_COLUMNS = 16_384;
/** Excel's own limit is 1,048,576 rows, which other writers pass. */
const MOST_SKIPPED_ROWS = 1 << 20;

interface SheetRow {
  /** From 1. */
  line: number;
  /** With holes for the cells that are empty. */
  cells: (string | undefined)[];
}

/** Some at a time, without the empty ones. */
async function* sheetRows(workbook: Workbook, { entry }: Sheet): AsyncGenerator<SheetRow[]> {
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
