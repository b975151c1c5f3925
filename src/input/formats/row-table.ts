// Reads any format that a library gives row by row, through the one column detection and the careful reader.

import type { Point } from '../../analysis/geometry/geometry.js';
import type { PointColumns } from '../../analysis/geometry/points.js';
import { failure, type HotspotError } from '../../base/errors.js';
import type { Columns, InputOptions, Needs } from '../columns/columns.js';
import { findColumns } from '../columns/find-columns.js';
import { Sample } from '../columns/sample.js';
import { areDegrees, oneColumn, samplePoints } from '../columns/sample-points.js';
import { allocateColumns, clearRow, type FieldAt, type RawBatch, type RowFaults, rawBatch } from '../rows/batch.js';
import { RowReader } from '../rows/row-reader.js';
import type { Source } from '../sources/source.js';
import type { Content, FormatReader, Inspection, PointFile } from './format.js';
import type { MissingCrs } from './polygons.js';

const SAMPLE_ROWS = 2000;
const BATCH_ROWS = 4096;

export interface TableRow {
  /** As a CSV file would hold it: trimmed text, empty for no value, times as ISO, and a geometry as WKT. */
  fieldAt(column: number): string;
  /** The geometry's x and y, where they are plainly two finite numbers. That spares writing and parsing its WKT. */
  point?: ArrayLike<number>;
}

/** An open file. */
export interface RowTable {
  /** Such as `GeoPackage, layer "thefts"`. */
  description: string;
  /** Missing where the file has no header. */
  names?: string[];
  width: number;
  /** The column that holds the file's own geometry, which comes before any other position. */
  geometryColumn?: number;
  /** Of that geometry. */
  crs?: string;
  /** Set where a geometry that is not in degrees has to state its system. */
  missingCrs?: MissingCrs;
  /** The line by which messages know the first row. */
  firstLine: number;
  /** Some at a time. They are taken once, and not always to the end. Nothing stands for a line that is no row. */
  rows: AsyncIterable<(TableRow | undefined)[]> | Iterable<(TableRow | undefined)[]>;
  close?(): void | Promise<void>;
}

/** What it takes to open the file again, on any thread. */
export interface TableLayout {
  gzip: boolean;
  options: InputOptions;
  /** Whether the task has zones, for which `--layer` may be meant. */
  hasZones?: boolean;
}

type OpenTable = (source: Source, layout: TableLayout) => Promise<RowTable>;

export function rowTableReader(open: OpenTable): FormatReader<TableLayout> {
  return {
    inspect: (content, options, needs) => inspectTable(open, content, options, needs),
    divide: () => [],
    read: ({ file }) => readTable(open, file),
  };
}

async function inspectTable(
  open: OpenTable,
  { source, gzip }: Content,
  options: InputOptions,
  needs: Needs,
): Promise<Inspection<TableLayout> | undefined> {
  const { layer, encoding, lon, lat, point } = options;
  const layout = { gzip, options: { layer, encoding, lon, lat, point }, hasZones: needs.zoneProperties !== undefined };
  const table = await open(source, layout);
  try {
    const sample = await sampleOf(source.name, table);
    if (sample.rows.length === 0) return undefined;
    const { geometryColumn, description, firstLine } = table;
    const takesGeometry =
      geometryColumn !== undefined && lon === undefined && point === undefined && sample.hasValues(geometryColumn);
    if (takesGeometry && options.zoneId === undefined) checkGeometry(sample, geometryColumn, table, options);
    const chosen = takesGeometry ? { ...options, point: `_c${geometryColumn}` } : options;
    const findings = await findColumns(sample, chosen, needs);
    const crs = readsGeometry(findings.columns, table) ? table.crs : undefined;
    return { findings, description, layout, crs, start: 0, firstLine, isCompressed: true, knowsSize: false };
  } finally {
    await table.close?.();
  }
}

export function readsGeometry({ position }: Columns, { geometryColumn }: RowTable): boolean {
  return position.kind === 'one column' && position.column === geometryColumn;
}

function checkGeometry(sample: Sample, column: number, { crs, missingCrs }: RowTable, options: InputOptions): void {
  if (sample.mostly(column, (value) => /^(MULTI)?(LINESTRING|CURVE)/.test(value))) {
    throw failure(
      `${sample.file} holds lines, not points`,
      'If it has columns of positions, name them with --lon and --lat.',
    );
  }
  if (!missingCrs || crs !== undefined || options.crs !== undefined) return;
  const points = samplePoints(sample, oneColumn(column));
  if (areDegrees(points)) return;
  const remedy = `Name the system with --crs. Or: ${missingCrs.remedy}`;
  throw notDegrees(sample.file, points[0], { ...missingCrs, remedy });
}

async function sampleOf(name: string, { names, width, rows }: RowTable): Promise<Sample> {
  const sampled: string[][] = [];
  for await (const some of rows) {
    for (const { fieldAt } of some.filter((row) => row !== undefined).slice(0, SAMPLE_ROWS - sampled.length)) {
      sampled.push(Array.from({ length: width }, (_, column) => fieldAt(column)));
    }
    if (sampled.length === SAMPLE_ROWS) break;
  }
  return new Sample(name, names, width, sampled);
}

/** Adding 0 turns -0 into 0, as writing it as text does. */
function setPoint({ x, y }: PointColumns, row: number, point: ArrayLike<number>): void {
  x[row] = point[0] + 0;
  y[row] = point[1] + 0;
}

async function* readTable(
  open: OpenTable,
  { source, layout, columns }: PointFile<TableLayout>,
): AsyncGenerator<RawBatch> {
  const rowReader = await RowReader.create(columns);
  const values = allocateColumns(BATCH_ROWS);
  const table = await open(source, layout);
  const takesPoints = readsGeometry(columns, table);
  let line = 0;
  try {
    for await (const some of table.rows) {
      for (let start = 0; start < some.length; start += BATCH_ROWS) {
        const faults = new Map<number, RowFaults>();
        const lines: number[] = [];
        const fields: FieldAt[] = [];
        for (const tableRow of some.slice(start, start + BATCH_ROWS)) {
          line++;
          if (!tableRow) continue;
          const { fieldAt, point } = tableRow;
          const row = lines.length;
          lines.push(line - 1);
          fields.push(fieldAt);
          clearRow(values, row);
          if (takesPoints && point) setPoint(values, row, point);
          const found = rowReader.complete(fieldAt, values, row);
          if (found) faults.set(row, found);
        }
        const origin = { lineOf: (row: number) => lines[row], fieldsOf: (row: number) => fields[row] };
        yield rawBatch(values, lines.length, faults, origin, line, 0);
      }
    }
  } finally {
    await table.close?.();
  }
}

function notDegrees(name: string, [x, y]: Point, { cause, remedy }: MissingCrs): HotspotError {
  return failure(`${name}: coordinates such as ${x},${y} are not degrees, and ${cause}`, remedy);
}
