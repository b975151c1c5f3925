// The layers of a GeoPackage, from its own tables of contents.

import { failure } from '../../../messages/errors.js';
import { wkbText } from '../geometry/wkb.js';
import { type Cell, identifier, type SqliteFile } from './database.js';

const HEADER_BYTES = 8;
const EMPTY_FLAG = 0x10;
/** By the three bits of the flags that say which envelope follows the header. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
/** GDAL keeps styles in a table of attributes. */
const NOT_DATA = 'layer_styles';

export interface Layer {
  name: string;
  /** By its first geometry, as the declared type is often just GEOMETRY. */
  holds: 'points' | 'polygons' | 'lines' | 'attributes' | 'nothing';
  columns: string[];
  /** Those that SQLite holds as 0 and 1. */
  booleanColumns: string[];
  geometryColumn?: number;
  crs?: string;
}

export function layersOf(file: SqliteFile): Layer[] {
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
  return listed.map(([name, type]) => describeLayer(file, String(name), type === 'features'));
}

function describeLayer(file: SqliteFile, name: string, hasGeometry: boolean): Layer {
  const columns = [...file.rows('SELECT name FROM pragma_table_info(?)', name)].map(String);
  const booleans = "SELECT name FROM pragma_table_info(?) WHERE type = 'BOOLEAN' COLLATE NOCASE";
  const booleanColumns = [...file.rows(booleans, name)].map(String);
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
  return { name, holds, columns, booleanColumns, geometryColumn, crs: crsOf(described) };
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
  if (String(organization).toUpperCase() === 'EPSG' && Number(code) > 0) return `EPSG:${code}`;
  const isUndefined = typeof definition !== 'string' || /^(\w+\[")?undefined|^$/i.test(definition);
  return isUndefined ? undefined : definition;
}

/** The WKB after a geometry's own header. Nothing, if there is no geometry or it is empty. */
export function wkbIn(cell: Cell): Uint8Array | undefined {
  if (!(cell instanceof Uint8Array) || cell[3] & EMPTY_FLAG) return undefined;
  const envelopeBytes = ENVELOPE_BYTES[(cell[3] >> 1) & 7] ?? cell.length;
  return cell.subarray(HEADER_BYTES + envelopeBytes);
}

export function geometryText(cell: Cell): string {
  const wkb = wkbIn(cell);
  return wkb ? wkbText(wkb) : '';
}
