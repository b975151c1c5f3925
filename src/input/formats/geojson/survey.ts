// JSON has no header, and a feature may leave any property out. So the columns are gathered from many features.

import { failure } from '../../../messages/errors.js';
import { quoted } from '../../../messages/phrases.js';
import { axisName } from '../../columns/names.js';
import { type Feature, type FeatureStream, isGeometry, notGeoJson } from './features.js';
import { type Path, visitProperties } from './fields.js';
import { isObject } from './json.js';

const SURVEYED_BYTES = 8 << 20;
const MOST_COLUMNS = 2000;
/** The first features are all sampled. A later one is if it has a value that few before it had. */
const FIRST_FEATURES = 1000;
const FIRST_BYTES = 2 << 20;
const ENOUGH_VALUES = 30;

export interface Survey {
  paths: Path[];
  hasGeometry: boolean;
  sample: Feature[];
  reachedEnd: boolean;
}

export async function surveyFeatures(name: string, stream: FeatureStream): Promise<Survey> {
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
  if (count === 1 && sample[0].kind === 'row') refuseWrapper(name, sample[0]);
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

/** Such as a web service's answer, which has its rows in a member. */
function refuseWrapper(name: string, { properties }: Feature): void {
  const lists: Path[] = [];
  let hasPosition = false;
  visitProperties(properties, (path, value) => {
    if (Array.isArray(value) && (isObject(value[0]) || Array.isArray(value[0]))) lists.push(path);
    hasPosition ||= isGeometry(value) || (path.length === 1 && axisName(path[0]) !== undefined);
  });
  if (properties.type === 'Topology' || 'geometryType' in properties) throw notGeoJson(name);
  if (hasPosition || lists.length === 0) return;
  const filter = lists[0].map((key) => `.${quoted(key)}`).join('');
  throw failure(
    `${name} is JSON with its rows inside ${quoted(lists[0].join('.'))}`,
    `Take them out, for instance with: jq '${filter}' FILE > rows.json`,
  );
}
