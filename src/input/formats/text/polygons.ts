// Zones from a delimited table that has a column of polygons.

import { isUtf8 } from 'node:buffer';
import { checkpoint } from '../../../base/checkpoint.js';
import { failure } from '../../../base/errors.js';
import { PADDED_OR_GROUPED } from '../../columns/values/number.js';
import { LineError, withFileAndLine } from '../../rows/batch.js';
import { decoderOf } from '../../sources/bytes.js';
import {
  type MissingCrs,
  numberProperty,
  type PolygonRow,
  type PolygonTable,
  type PropertyValue,
} from '../polygons.js';
import { isPolygonText, polygonTextCrs, textPolygons } from '../wkt.js';
import { findCodePage } from './encoding.js';
import { filledFields, type Row } from './find-header.js';
import { recordsOf, splitRecord } from './records.js';

const DELIMITERS = [',', ';', '\t', '|'];
/** The first polygon is sought among this many records. */
const TOP_RECORDS = 50;
/** A leading zero marks a code. */
const PLAIN_NUMBER = /^(-?(0|[1-9]\d*)(\.\d+)?)?$/;
/** No text has this character. */
const STAND_IN = '\uffff';
const NO_SYSTEM: MissingCrs = {
  cause: 'a table states no coordinate system',
  remedy: 'Export it in longitude and latitude, or start each polygon with its EPSG code, as in SRID=2263;POLYGON.',
};

interface PolygonColumn {
  delimiter: string;
  names: string[];
  column: number;
  /** The rows come after this line, which is 0 where there is no header. */
  headerLine: number;
}

export async function openPolygons(name: string, stored: Buffer, encoding?: string): Promise<PolygonTable> {
  const bytes = await inUtf8(stored, encoding);
  const table = await findPolygonColumn(bytes);
  if (!table) {
    throw failure(
      `${name}: its first polygon is cut off, is longer than 16 MiB, or is not a field of its own`,
      'Put each in double quotes, as in "POLYGON ((0 0, 1 0, 1 1, 0 0))", or give the zones as a GeoPackage.',
    );
  }
  return polygonTable(name, bytes, table);
}

/** The `stated` encoding may be meant for the points alone, so it holds only for a table that is not UTF-8. */
async function inUtf8(stored: Buffer, stated: string | undefined): Promise<Buffer> {
  if (isUtf8(stored)) return stored;
  const encoding = stated ?? (await findCodePage(stored));
  return encoding ? Buffer.from((await decoderOf(encoding)).write(stored)) : stored;
}

async function* rowsOf(bytes: Buffer, delimiter: string, most: number): AsyncGenerator<Row> {
  for (const record of recordsOf({ bytes, whole: true }, delimiter, most)) {
    await checkpoint();
    yield { ...record, fields: fieldsOf(record.text, delimiter) };
  }
}

/** csv-parse takes a second for ten megabytes, so a quoted polygon is kept from it. */
function fieldsOf(record: string, delimiter: string): string[] {
  const pieces = record.split('"');
  const polygon = pieces.findIndex((piece, index) => index % 2 === 1 && isPolygonText(piece));
  if (polygon < 0 || record.includes(STAND_IN)) return splitRecord(record, delimiter) ?? [];
  const fields = splitRecord(pieces.with(polygon, STAND_IN).join('"'), delimiter) ?? [];
  return fields.map((field) => field.replace(STAND_IN, () => pieces[polygon].trim()));
}

/** The delimiter is the one that leaves a polygon whole, and the most fields beside it. */
export async function findPolygonColumn(bytes: Buffer): Promise<PolygonColumn | undefined> {
  let widest: PolygonColumn | undefined;
  for (const delimiter of DELIMITERS) {
    const table = await tableWith(bytes, delimiter);
    if (table && table.names.length > (widest?.names.length ?? 0)) widest = table;
  }
  return widest;
}

async function tableWith(bytes: Buffer, delimiter: string): Promise<PolygonColumn | undefined> {
  const isWholePolygon = (field: string) => isPolygonText(field) && /^0\w+$|\)$/.test(field);
  const above: Row[] = [];
  try {
    for await (const row of rowsOf(bytes, delimiter, TOP_RECORDS)) {
      const column = row.fields.findIndex(isWholePolygon);
      if (column < 0) {
        above.push(row);
        continue;
      }
      const header = headerAmong(above, column);
      const names = header?.fields ?? row.fields.map((_, index) => `_c${index}`);
      return { delimiter, names, column, headerLine: header?.line ?? 0 };
    }
  } catch (error) {
    // Quotes make no sense under the wrong delimiter.
    if (!(error instanceof LineError)) throw error;
  }
  return undefined;
}

/** The fullest row that names the column, and of equally full ones the last, as titles come first. */
function headerAmong(rows: Row[], column: number): Row | undefined {
  const naming = rows.filter(
    ({ fields }) => fields[column] && !/^(MULTI)?(POLYGON|POINT|LINESTRING)\s*(\(|EMPTY)/i.test(fields[column]),
  );
  return naming.sort((a, b) => filledFields(a).length - filledFields(b).length).at(-1);
}

function polygonTable(
  name: string,
  bytes: Buffer,
  { delimiter, names, column, headerLine }: PolygonColumn,
): PolygonTable {
  const all: PolygonRow['properties'][] = [];
  let crs: string | undefined;
  async function* rows(): AsyncGenerator<PolygonRow> {
    try {
      for await (const { line, fields } of rowsOf(bytes, delimiter, Infinity)) {
        if (line <= headerLine) continue;
        if (fields.length <= column || fields.slice(names.length).some(Boolean)) {
          throw new LineError(line, `this row does not have the table's ${names.length} fields`, 'Check its quotes.');
        }
        const entries = names.map((key, index) => [key, fields[index] || null]).toSpliced(column, 1);
        const properties = Object.fromEntries(entries);
        all.push(properties);
        yield { where: `${name}:${line}: this row`, properties, polygons: () => textPolygons(fields[column]) };

        const ownCrs = polygonTextCrs(fields[column]);
        if (all.length === 1) crs = ownCrs;
        if (ownCrs !== crs) {
          throw new LineError(line, 'this polygon has another SRID than the first', 'Give all in one system.');
        }
      }
    } catch (error) {
      throw withFileAndLine(error, name);
    }
    // Only the last row shows that a column holds nothing but numbers.
    for (const key of names.toSpliced(column, 1)) convertIfNumbers(all, key);
  }
  return { rows: rows(), crs: () => crs, missingCrs: NO_SYSTEM };
}

function convertIfNumbers(all: PolygonRow['properties'][], key: string): void {
  const textOf = (value: PropertyValue) => String(value ?? '');
  const texts = all.map((properties) => textOf(properties[key]));
  if (!texts.every((text) => PLAIN_NUMBER.test(text) && !PADDED_OR_GROUPED.test(text))) return;
  for (const properties of all) properties[key] = numberProperty(textOf(properties[key]));
}
