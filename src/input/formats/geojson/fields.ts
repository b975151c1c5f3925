// A feature's values as the fields of a row.

import { NUMBER } from '../../columns/values/number.js';
import { pointText } from '../../columns/values/point.js';
import { type Feature, type FeatureStream, isGeometry } from './features.js';
import { asObject, isObject, type Json } from './json.js';

/** The keys that lead to a value: `location.latitude` is a column like any other. */
export type Path = string[];

const LONGEST_PATH = 4;
const NUMBER_IN_QUOTES = new RegExp(`^${NUMBER}$`);

function visitProperties(object: Json, visit: (path: Path, value: unknown) => void, parents: Path = []): void {
  for (const key in object) {
    const value = object[key];
    const path = [...parents, key];
    if (isObject(value) && !isGeometry(value) && path.length < LONGEST_PATH) visitProperties(value, visit, path);
    else visit(path, value);
  }
}

export function propertyText({ properties }: Feature, path: Path): string {
  let value: unknown = properties;
  for (const key of path) value = isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined;
  return valueText(value);
}

function valueText(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (typeof value !== 'object') return String(value).trim();
  return isGeometry(value) ? geometryText(value) : JSON.stringify(value);
}

/** The coordinates of a Point, if they start with two finite numbers. */
export function plainPoint(geometry: unknown): number[] | undefined {
  const { type, coordinates } = asObject(geometry);
  if (type !== 'Point' || !Array.isArray(coordinates)) return undefined;
  return Number.isFinite(coordinates[0]) && Number.isFinite(coordinates[1]) ? coordinates : undefined;
}

/** WKT for a point. Of any other geometry only the type matters. */
export function geometryText(geometry: unknown): string {
  if (!isObject(geometry)) return valueText(geometry);
  const { type, coordinates, geometries } = geometry;
  if (type === 'Polygon' || type === 'MultiPolygon') return 'POLYGON (…)';
  if (type === 'GeometryCollection' && Array.isArray(geometries)) return collectionText(geometries);
  if (!Array.isArray(coordinates)) return coordinates === null ? '' : JSON.stringify(geometry);
  if (coordinates.length === 0) return '';
  if (type === 'Point') return positionText(coordinates);
  if (type !== 'MultiPoint') return `a ${typeof type === 'string' ? type : 'geometry without a type'}`;
  if (coordinates.length > 1) return `a MultiPoint of ${coordinates.length}`;
  return geometryText({ type: 'Point', coordinates: coordinates[0] });
}

function collectionText(geometries: unknown[]): string {
  const texts = new Set(geometries.map((part) => geometryText(asObject(part))));
  if (geometries.length <= 1) return [...texts].join();
  return texts.has('POLYGON (…)') ? 'POLYGON (…)' : `a GeometryCollection of ${geometries.length}`;
}

function positionText(position: unknown[]): string {
  const [x, y] = position;
  if (x === null || y === null) return '';
  return isCoordinate(x) && isCoordinate(y) ? pointText(x, y) : `a Point at ${JSON.stringify(position)}`;
}

function isCoordinate(value: unknown): value is number | string {
  return typeof value === 'number' || (typeof value === 'string' && NUMBER_IN_QUOTES.test(value));
}

// JSON has no header, and a feature may leave any property out. So the columns are gathered from many features.

const SURVEYED_BYTES = 8 << 20;
const MOST_COLUMNS = 2000;
/** The first features are all sampled. A later one is if it has a value that few before it had. */
const FIRST_FEATURES = 1000;
const FIRST_BYTES = 2 << 20;
const ENOUGH_VALUES = 30;

interface Survey {
  paths: Path[];
  hasGeometry: boolean;
  sample: Feature[];
  reachedEnd: boolean;
}

export async function surveyFeatures(stream: FeatureStream): Promise<Survey> {
  const columns = new ColumnCensus();
  const sample: Feature[] = [];
  let count = 0;
  let reachedEnd = true;
  for await (const features of stream.batches()) {
    for (const feature of features) {
      count++;
      const isAmongFirst = count <= FIRST_FEATURES && (count <= ENOUGH_VALUES || stream.bytesRead <= FIRST_BYTES);
      if (columns.add(feature) || isAmongFirst) sample.push(feature);
    }
    reachedEnd = stream.bytesRead < SURVEYED_BYTES || count < ENOUGH_VALUES;
    if (!reachedEnd) break;
  }
  const hasGeometry = sample.some(({ kind }) => kind !== 'row');
  return { paths: columns.paths, hasGeometry, sample, reachedEnd };
}

class ColumnCensus {
  readonly #columns = new Map<string, { path: Path; values: number }>();
  #geometries = 0;

  /** A `location` that is null in one row and an object in another is no column itself. */
  get paths(): Path[] {
    const columns = [...this.#columns.values()];
    const parents = new Set(columns.map(({ path }) => keyOf(path.slice(0, -1))));
    return columns.filter(({ path, values }) => values > 0 || !parents.has(keyOf(path))).map(({ path }) => path);
  }

  /** Whether the feature has a value in a column that has few so far. */
  add({ properties, geometry }: Feature): boolean {
    if (geometry) this.#geometries++;
    let isTelling = Boolean(geometry) && this.#geometries <= ENOUGH_VALUES;
    visitProperties(properties, (path, value) => {
      const column = this.#columnAt(path);
      if (!column || value === null || value === '') return;
      column.values++;
      isTelling ||= column.values <= ENOUGH_VALUES;
    });
    return isTelling;
  }

  #columnAt(path: Path) {
    const key = keyOf(path);
    if (!this.#columns.has(key) && this.#columns.size < MOST_COLUMNS) this.#columns.set(key, { path, values: 0 });
    return this.#columns.get(key);
  }
}

function keyOf(path: Path): string {
  return path.length === 1 ? path[0] : path.join('\0');
}
