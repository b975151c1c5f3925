// Reads a layer of a GeoPackage, as rows or as polygons.

import { failure } from '../../../base/errors.js';
import { quoted } from '../../../base/phrases.js';
import type { InputOptions } from '../../columns/columns.js';
import { isKnownCode } from '../../crs/read-system.js';
import type { Source } from '../../sources/source.js';
import { type Content, type FormatReader, layerNamed, whichLayer } from '../format.js';
import { type MissingCrs, NoPolygons, type PolygonRow, type PolygonTable, propertyOf } from '../polygons.js';
import { type RowTable, rowTableReader, type TableLayout, type TableRow } from '../row-table.js';
import { wkbPolygons, wkbText } from '../wkb.js';
import { type Cell, identifier, SqliteFile } from './database.js';

const BATCH_ROWS = 1024;
/** Where rows are wanted and no layer is named, the first of these kinds that the file has. */
const PREFERRED_KINDS: Layer['holds'][] = ['points', 'polygons', 'attributes', 'lines', 'nothing'];
const UNDEFINED_SYSTEM: MissingCrs = {
  cause: 'the layer states no coordinate system',
  remedy: 'State it, for instance with: ogr2ogr -a_srs EPSG:CODE stated.gpkg FILE',
};

export const reader: FormatReader<TableLayout> = { ...rowTableReader(openTable), openPolygons };

async function openTable(source: Source, layout: TableLayout): Promise<RowTable> {
  const file = await SqliteFile.open(source);
  try {
    const layer = pointLayer(file, layout);
    return {
      description: `GeoPackage, layer ${quoted(layer.name)}`,
      names: layer.columns,
      width: layer.columns.length,
      geometryColumn: layer.geometryColumn,
      crs: layer.crs,
      missingCrs: UNDEFINED_SYSTEM,
      firstLine: 1,
      rows: batchesOf(file, layer),
      close: () => file.close(),
    };
  } catch (error) {
    file.close();
    throw error;
  }
}

function pointLayer(file: SqliteFile, { options, hasZones }: TableLayout): Layer {
  const all = layersOf(file);
  const others = all.filter(({ holds }) => holds !== 'polygons');
  // A task with zones may take them from this file too.
  const layers = hasZones && others.length > 0 ? others : all;
  const kind = PREFERRED_KINDS.find((each) => layers.some(({ holds }) => holds === each));
  if (!kind) throw failure(`${file.name} has no layer of features or attributes`, 'Tiles and rasters are not read.');
  const likely = layers.filter(({ holds }) => holds === kind);
  const named = layerNamed(layers, options.layer);
  if (named) return named;
  // Without zones, the name can only have been meant for this file.
  if (options.layer !== undefined && !hasZones) return onlyLayer(file, layers, options.layer);
  return onlyLayer(file, likely, options.layer);
}

function onlyLayer(file: SqliteFile, layers: Layer[], wanted: string | undefined): Layer {
  if (layers.length === 1) return layers[0];
  const names = layers.map(({ name }) => name);
  throw whichLayer(file.name, 'layers', names, wanted);
}

function rowsOf(file: SqliteFile, { name, columns, booleanColumns }: Layer): Iterable<Cell[]> {
  const inWords = (column: string) => `CASE ${column} WHEN 0 THEN 'false' WHEN 1 THEN 'true' ELSE ${column} END`;
  const selected = columns.map((column) =>
    booleanColumns.includes(column) ? inWords(identifier(column)) : identifier(column),
  );
  return file.rows(`SELECT ${selected.join(', ')} FROM ${identifier(name)}`);
}

function* batchesOf(file: SqliteFile, layer: Layer): Generator<TableRow[]> {
  let batch: TableRow[] = [];
  for (const row of rowsOf(file, layer)) {
    const fieldAt = (column: number) => (column === layer.geometryColumn ? geometryText : cellText)(row[column]);
    batch.push({ fieldAt });
    if (batch.length < BATCH_ROWS) continue;
    yield batch;
    batch = [];
  }
  yield batch;
}

function cellText(cell: Cell): string {
  return cell === null || cell instanceof Uint8Array ? '' : String(cell).trim();
}

function openPolygons({ source }: Content, options: InputOptions): PolygonTable {
  let crs: string | undefined;
  async function* rows(): AsyncGenerator<PolygonRow> {
    const file = await SqliteFile.open(source);
    try {
      const layers = layersOf(file).filter(({ holds }) => holds === 'polygons');
      if (layers.length === 0) throw new NoPolygons(source.name);
      const layer = layerNamed(layers, options.layer) ?? onlyLayer(file, layers, options.layer);
      crs = layer.crs;
      let number = 0;
      for (const row of rowsOf(file, layer)) yield polygonRow(`${source.name}: feature ${++number}`, layer, row);
    } finally {
      file.close();
    }
  }
  return { rows: rows(), crs: () => crs, missingCrs: UNDEFINED_SYSTEM };
}

function polygonRow(where: string, { columns, geometryColumn = 0, idColumn }: Layer, row: Cell[]): PolygonRow {
  const entries = columns.map((column, index) => [column, propertyOf(row[index])]).toSpliced(geometryColumn, 1);
  const wkb = wkbIn(row[geometryColumn]);
  const id = idColumn === undefined ? undefined : cellText(row[idColumn]);
  return { where, id, properties: Object.fromEntries(entries), polygons: () => (wkb ? wkbPolygons(wkb) : []) };
}

// The layers of a GeoPackage, from its own tables of contents.

const HEADER_BYTES = 8;
const EMPTY_FLAG = 0x10;
/** By the three bits of the flags that say which envelope follows the header. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
/** GDAL keeps styles in a table of attributes. */
const NOT_DATA = 'layer_styles';

interface Layer {
  name: string;
  /** By its first geometry, as the declared type is often just GEOMETRY. */
  holds: 'points' | 'polygons' | 'lines' | 'attributes' | 'nothing';
  columns: string[];
  /** Those that SQLite holds as 0 and 1. */
  booleanColumns: string[];
  geometryColumn?: number;
  idColumn?: number;
  crs?: string;
}

function layersOf(file: SqliteFile): Layer[] {
  const tables = [...file.rows('SELECT name FROM sqlite_master')].flat();
  if (!tables.includes('gpkg_contents')) {
    throw failure(
      `${file.name} is an SQLite database, but not a GeoPackage`,
      'Convert it, for instance with: ogr2ogr -f GPKG converted.gpkg FILE',
    );
  }
  const contents =
    "SELECT table_name, data_type FROM gpkg_contents WHERE data_type IN ('features', 'attributes', 'aspatial')";
  const listed = [...file.rows(contents)].filter(([name]) => name !== NOT_DATA);
  // The list may name a table that was dropped, or a view that needs SpatiaLite's functions.
  const readable = listed.filter(([name]) => file.understands(`SELECT * FROM ${identifier(String(name))}`));
  return readable.map(([name, type]) => describeLayer(file, String(name), type === 'features'));
}

function describeLayer(file: SqliteFile, name: string, hasGeometry: boolean): Layer {
  const columns = [...file.rows('SELECT name FROM pragma_table_info(?)', name)].map(String);
  const booleans = "SELECT name FROM pragma_table_info(?) WHERE type = 'BOOLEAN' COLLATE NOCASE";
  const booleanColumns = [...file.rows(booleans, name)].map(String);
  const keys = [...file.rows('SELECT cid FROM pragma_table_info(?) WHERE pk > 0', name)].map(Number);
  const hasRows = [...file.rows(`SELECT 1 FROM ${identifier(name)} LIMIT 1`)].length > 0;
  const withoutGeometry: Layer = { name, holds: hasRows ? 'attributes' : 'nothing', columns, booleanColumns };
  if (!hasGeometry) return withoutGeometry;

  const [described] = file.rows(
    `SELECT column_name, organization, organization_coordsys_id, definition
     FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) WHERE table_name = ? COLLATE NOCASE`,
    name,
  );
  const geometryName = String(described?.[0]);
  const geometryColumn = columns.findIndex((column) => column.toLowerCase() === geometryName.toLowerCase());
  if (geometryColumn < 0) throw file.damaged(`layer ${name} has no geometry column`);
  const holds = kindOfFirst(file, name, geometryName) ?? withoutGeometry.holds;
  return { name, holds, columns, booleanColumns, geometryColumn, idColumn: keys[0], crs: crsOf(described) };
}

function kindOfFirst(file: SqliteFile, table: string, column: string): Layer['holds'] | undefined {
  for (const [cell] of file.rows(`SELECT ${identifier(column)} FROM ${identifier(table)}`)) {
    const text = geometryText(cell);
    if (text.includes('POINT')) return 'points';
    if (text !== '') return text.includes('POLYGON') ? 'polygons' : 'lines';
  }
  return undefined;
}

function crsOf([, organization, code, definition]: Cell[]): string | undefined {
  const isUndefined = typeof definition !== 'string' || /^(\w+\[")?undefined|^$/i.test(definition);
  const hasCode = String(organization).toUpperCase() === 'EPSG' && Number(code) > 0;
  // The list of codes lacks those that include a height.
  if (hasCode && (isUndefined || isKnownCode(Number(code)))) return `EPSG:${code}`;
  return isUndefined ? undefined : definition;
}

/** The WKB after a geometry's own header. Nothing, if there is no geometry or it is empty. */
function wkbIn(cell: Cell): Uint8Array | undefined {
  if (!(cell instanceof Uint8Array) || cell[3] & EMPTY_FLAG) return undefined;
  const envelopeBytes = ENVELOPE_BYTES[(cell[3] >> 1) & 7] ?? cell.length;
  return cell.subarray(HEADER_BYTES + envelopeBytes);
}

function geometryText(cell: Cell): string {
  const wkb = wkbIn(cell);
  return wkb ? wkbText(wkb) : '';
}
