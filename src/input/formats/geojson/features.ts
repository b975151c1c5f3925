// The features or rows of a JSON file, some at a time, whatever holds them.

import { checkpoint } from '../../../base/checkpoint.js';
import { failure, type HotspotError } from '../../../base/errors.js';
import { quoted, shellQuoted } from '../../../base/phrases.js';
import { chunksOf, type Packing } from '../../sources/bytes.js';
import type { Source } from '../../sources/source.js';
import { type Content, encodingToConvert, isKml } from '../format.js';
import { asObject, isObject, type Json, JsonValues, type Reading } from './json.js';
import { featuresOfTopology, hasListOfPoints, rowMaker, rowsInside } from './wrappers.js';

const BATCH_BYTES = 64 << 10;
const GEOMETRY_TYPE = /^((Multi)?(Point|LineString|Polygon)|GeometryCollection)$/;

const GEOMETRY_KEY = /^(geometry|coordinates|geometries|properties|arcs|objects)$/;
const DEEPEST_WRAPPER = 4;

export interface Feature {
  /** A `row` is an object that is no GeoJSON. It and a bare `geometry` are their own properties. */
  kind: 'feature' | 'geometry' | 'row';
  id?: unknown;
  properties: Json;
  geometry?: unknown;
}

export function isGeometry(value: unknown): value is Json {
  if (!isObject(value) || !(value.coordinates || value.geometries)) return false;
  return typeof value.type === 'string' && GEOMETRY_TYPE.test(value.type);
}

export function notGeoJson(name: string): HotspotError {
  return failure(
    `${name} is JSON, but not GeoJSON`,
    'Convert it, for instance with: ogr2ogr -f GeoJSON converted.geojson FILE',
  );
}

/** How a file's bytes become JSON. */
export interface JsonPacking extends Packing {
  isKml: boolean;
}

export async function* jsonChunks(
  source: Source,
  packing: JsonPacking,
  purpose: 'points' | 'zones',
): AsyncGenerator<Buffer> {
  if (packing.isKml) yield* (await import('./kml.js')).kmlAsGeoJson(source, packing, purpose);
  else yield* chunksOf(source, packing);
}

export class FeatureStream {
  /** As stated so far. It may come after the features. */
  crs: string | undefined;
  readonly #json: JsonValues;
  #batch: Feature[] = [];
  #batchStart = 0;

  constructor(
    private readonly name: string,
    private readonly chunks: AsyncIterator<Buffer>,
    private readonly reading: Reading & { layer?: string },
  ) {
    this.#json = new JsonValues(name, chunks, reading);
  }

  get bytesRead(): number {
    return this.#json.bytesTaken;
  }

  async *batches(): AsyncGenerator<Feature[]> {
    const json = this.#json;
    try {
      let documents = 0;
      for await (const _ of json.documents()) {
        documents++;
        if (await json.isAtList()) {
          yield* this.#list((object) => this.#add(object));
          continue;
        }
        const object = await json.shortObject();
        const whole = object ?? (yield* this.#longObject());
        const isOnly = documents === 1 && (await json.isAtEnd());
        if (whole) for (const each of isOnly ? this.#contentsOf(whole) : [whole]) this.#add(each);
        if (this.#bytesLeftInBatch <= 0) yield await this.#takeBatch();
      }
      yield await this.#takeBatch();
    } finally {
      await this.chunks.return?.();
    }
  }

  async *#list(add: (object: Json) => void): AsyncGenerator<Feature[]> {
    for await (const _ of this.#json.items()) {
      for (const object of await this.#json.objects(this.#bytesLeftInBatch)) add(object);
      if (this.#bytesLeftInBatch <= 0) yield await this.#takeBatch();
    }
  }

  /** A file's only object may be a wrapper: a topology, or a web service's answer with its rows in a member. */
  #contentsOf(object: Json): Json[] {
    if (object.type === 'Topology') return featuresOfTopology(this.name, object, this.reading.layer);
    if (object.type === 'FeatureCollection' || object.type === 'Feature' || isGeometry(object)) return [object];
    const isEsriJson = 'geometryType' in object || 'spatialReference' in object;
    if (isEsriJson) throw notGeoJson(this.name);
    return rowsInside(this.name, object, this.reading.layer) ?? [object];
  }

  /** It is likely a collection or a wrapper, whose rows must not all be held at once. Returns what is left of it. */
  async *#longObject(outer: Json = {}, depth = 0): AsyncGenerator<Feature[], Json | undefined> {
    const json = this.#json;
    const members: Json = Object.create(null);
    const start = json.bytesTaken;
    let featureBytes = 0;
    /** Its members that were too long to keep, and whose rows have been given. */
    const given: string[] = [];
    const bytesLeft = () => this.reading.mostBytes - (json.bytesTaken - start - featureBytes);

    for await (const key of json.keys()) {
      const isList = await json.isAtList();
      const mayBeCollection = (members.type ?? 'FeatureCollection') === 'FeatureCollection';
      if (key === 'features' && isList && mayBeCollection) {
        const listStart = json.bytesTaken;
        yield* this.#list((feature) => this.#addFeature(feature));
        featureBytes += json.bytesTaken - listStart;
        members.features = [];
      } else if (
        members.type === undefined &&
        depth < DEEPEST_WRAPPER &&
        !GEOMETRY_KEY.test(key) &&
        (await json.isAtLongValue())
      ) {
        const wrapper = { ...outer, ...members };
        const rest = isList ? yield* this.#rows(wrapper) : yield* this.#longObject(wrapper, depth + 1);
        if (rest) members[key] = rest;
        else given.push(key);
      } else {
        members[key] = await json.value(bytesLeft());
        if (key === 'crs' && mayBeCollection) this.#noteCrs(members.crs);
      }
    }
    if (featureBytes > 0 && members.type !== 'FeatureCollection') throw notGeoJson(this.name);
    if (given.length === 0) return members;
    if (given.length === 1 && !hasListOfPoints(members)) return undefined;
    throw failure(
      `${this.name} has several lists of rows, and is too long to choose among them`,
      `Take one out, for instance with: jq ${shellQuoted(`.${quoted(given[0])}`)} FILE > rows.json`,
    );
  }

  /** The items of a wrapper's list. */
  async *#rows(wrapper: Json): AsyncGenerator<Feature[], undefined> {
    const json = this.#json;
    const rowOf = rowMaker(wrapper);
    for await (const _ of json.items()) {
      const items = (await json.isAtList())
        ? [await json.value(this.reading.mostBytes)]
        : await json.objects(this.#bytesLeftInBatch);
      for (const item of items) this.#add(rowOf(item));
      if (this.#bytesLeftInBatch <= 0) yield await this.#takeBatch();
    }
  }

  #add(object: Json): void {
    if (object.type === 'FeatureCollection') {
      if (!Array.isArray(object.features)) throw notGeoJson(this.name);
      this.#noteCrs(object.crs);
      for (const feature of object.features) this.#addFeature(asObject(feature));
    } else if (object.type === 'Feature' && ('geometry' in object || 'properties' in object)) {
      this.#addFeature(object);
    } else if (isGeometry(object)) {
      this.#noteCrs(object.crs);
      this.#batch.push({ kind: 'geometry', properties: object, geometry: object });
    } else {
      this.#batch.push({ kind: 'row', properties: object });
    }
  }

  #addFeature({ type, id, properties, geometry, crs, attributes }: Json): void {
    const isEsriJson = attributes !== undefined && type === undefined;
    if (isEsriJson) throw notGeoJson(this.name);
    this.#noteCrs(crs ?? asObject(geometry).crs);
    this.#batch.push({ kind: 'feature', id, properties: asObject(properties), geometry });
  }

  #noteCrs(member: unknown): void {
    const crs = member ? crsOf(member) : undefined;
    this.crs ??= crs;
    if (crs === undefined || crs === this.crs) return;
    throw failure(
      `${this.name} states two coordinate systems, ${quoted(this.crs ?? '')} and ${quoted(crs)}`,
      'Put the features of each in a file of their own.',
    );
  }

  get #bytesLeftInBatch(): number {
    return this.#batchStart + BATCH_BYTES - this.#json.bytesTaken;
  }

  async #takeBatch(): Promise<Feature[]> {
    await checkpoint();
    const batch = this.#batch;
    this.#batch = [];
    this.#batchStart = this.#json.bytesTaken;
    return batch;
  }
}

// The `crs` member of GeoJSON's specification of 2008, which RFC 7946 dropped and GDAL still writes.

/** As in `EPSG:2263`, `urn:ogc:def:crs:EPSG:6.6:2263` and `http://www.opengis.net/def/crs/EPSG/0/2263`. */
const AUTHORITY_AND_CODE = /\b(EPSG|ESRI)[:/](?:[\d.]*[:/])?(\d+)(?:$|\/)/i;
const DEGREES = /^EPSG:(4326|4979)$|CRS:?84h?$|^WGS ?84$/i;

/** Nothing for longitude and latitude on WGS 84, which is what GeoJSON means anyway. */
export function crsOf(member: unknown): string | undefined {
  const name = nameOf(member);
  if (!name) return undefined;
  const [, authority, code] = AUTHORITY_AND_CODE.exec(name) ?? [];
  const crs = code ? `${authority.toUpperCase()}:${code}` : name;
  return DEGREES.test(crs) ? undefined : crs;
}

function nameOf(member: unknown): string | undefined {
  if (typeof member === 'string') return member;
  const { name, code, href } = asObject(asObject(member).properties);
  if (typeof name === 'string') return name;
  if (typeof code === 'number' || typeof code === 'string') return `EPSG:${code}`;
  // A link is never followed, but it often holds the code.
  return typeof href === 'string' && AUTHORITY_AND_CODE.test(href) ? href : undefined;
}

/** JSON always starts with an ASCII character, and the next may be any. */
const TELLING_CHARACTERS = 1;

export function packingOf({ gzip, start }: Content, statedEncoding?: string): JsonPacking {
  return { gzip, isKml: isKml(start), encoding: encodingToConvert(start, TELLING_CHARACTERS, statedEncoding) };
}
