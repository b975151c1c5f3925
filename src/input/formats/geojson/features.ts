// The features or rows of a JSON file, some at a time, whatever holds them.

import { failure, type HotspotError } from '../../../messages/errors.js';
import { quoted } from '../../../messages/phrases.js';
import { yieldToEventLoop } from '../../../runtime/event-loop.js';
import { crsOf } from './crs.js';
import { asObject, isObject, type Json, parseJson } from './json.js';
import { JsonSplitter } from './splitter.js';

const BATCH_BYTES = 64 << 10;
/** A longer object is read member by member, for it is likely a collection. */
const PARSED_AT_ONCE_BYTES = 1 << 20;
const GEOMETRY_TYPE = /^((Multi)?(Point|LineString|Polygon)|GeometryCollection)$/;

export interface Feature {
  /** A `row` is an object that is no GeoJSON. It and a bare `geometry` are their own properties. */
  kind: 'feature' | 'geometry' | 'row';
  id?: unknown;
  properties: Json;
  geometry?: unknown;
}

export interface Reading {
  decode(bytes: Buffer): string;
  /** Of one feature. */
  mostBytes: number;
  parsedAtOnceBytes?: number;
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

export class FeatureStream {
  /** As stated so far. It may come after the features. */
  crs: string | undefined;
  readonly #json: JsonSplitter;
  #batch: Feature[] = [];
  #batchStart = 0;

  constructor(
    private readonly name: string,
    private readonly chunks: AsyncIterator<Buffer>,
    private readonly reading: Reading,
  ) {
    this.#json = new JsonSplitter(name, chunks);
  }

  get bytesRead(): number {
    return this.#json.bytesTaken;
  }

  async *batches(): AsyncGenerator<Feature[]> {
    const json = this.#json;
    try {
      await json.skipByteOrderMark();
      for (let next = await json.peek(); next !== undefined; next = await json.peek()) {
        if (next === '[') {
          yield* this.#list((object) => this.#add(object));
          continue;
        }
        if (next !== '{') throw this.#unexpected(next, 'an object');
        const { line } = json;
        const bytes = await json.value(this.reading.parsedAtOnceBytes ?? PARSED_AT_ONCE_BYTES);
        if (bytes) this.#add(asObject(this.#parse(bytes, line)));
        else yield* this.#longObject();
        if (this.#isBatchFull()) yield await this.#takeBatch();
      }
      yield await this.#takeBatch();
    } finally {
      await this.chunks.return?.();
    }
  }

  async *#list(add: (object: Json) => void): AsyncGenerator<Feature[]> {
    await this.#expect('[');
    let goesOn = !(await this.#takes(']'));
    while (goesOn) {
      const next = await this.#json.peek();
      if (next !== '{') throw this.#unexpected(next, 'an object');
      add(asObject(await this.#value(this.reading.mostBytes)));
      if (this.#isBatchFull()) yield await this.#takeBatch();
      goesOn = await this.#takes(',');
      if (!goesOn) await this.#expect(']');
    }
  }

  async *#longObject(): AsyncGenerator<Feature[]> {
    const json = this.#json;
    const members: Json = Object.create(null);
    const start = json.bytesTaken;
    let featureBytes = 0;
    const bytesLeft = () => this.reading.mostBytes - (json.bytesTaken - start - featureBytes);

    await this.#expect('{');
    let goesOn = !(await this.#takes('}'));
    while (goesOn) {
      const next = await json.peek();
      if (next !== '"') throw this.#unexpected(next, 'a name in quotes');
      const key = String(await this.#value(bytesLeft()));
      await this.#expect(':');
      const isList = (await json.peek()) === '[';
      const mayBeCollection = (members.type ?? 'FeatureCollection') === 'FeatureCollection';
      if (key === 'features' && isList && mayBeCollection) {
        const listStart = json.bytesTaken;
        yield* this.#list((feature) => this.#addFeature(feature));
        featureBytes += json.bytesTaken - listStart;
        members.features = [];
      } else {
        members[key] = await this.#value(bytesLeft());
        if (key === 'crs' && mayBeCollection) this.#noteCrs(members.crs);
      }
      await yieldToEventLoop();
      goesOn = await this.#takes(',');
      if (!goesOn) await this.#expect('}');
    }
    if (featureBytes > 0 && members.type !== 'FeatureCollection') throw notGeoJson(this.name);
    this.#add(members);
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

  #isBatchFull(): boolean {
    return this.#json.bytesTaken - this.#batchStart >= BATCH_BYTES;
  }

  async #takeBatch(): Promise<Feature[]> {
    await yieldToEventLoop();
    const batch = this.#batch;
    this.#batch = [];
    this.#batchStart = this.#json.bytesTaken;
    return batch;
  }

  async #value(mostBytes: number): Promise<unknown> {
    const { line } = this.#json;
    const bytes = await this.#json.value(mostBytes);
    if (bytes) return this.#parse(bytes, line);
    throw failure(
      `${this.name}:${line}: this JSON value is longer than ${this.reading.mostBytes >> 20} MiB`,
      'Look there for a bracket that is not closed. Many rows belong in a FeatureCollection, in a bare array, or one on each line.',
    );
  }

  #parse(bytes: Buffer, firstLine: number): unknown {
    const text = this.reading.decode(bytes);
    try {
      return parseJson(text);
    } catch (error) {
      // The position counts from the start of the value, so the line says more.
      const [reason, offset = '0'] = (error as Error).message.split(/(?: in JSON)? at position (\d+)/);
      const linesBefore = text.slice(0, Number(offset)).split('\n').length - 1;
      throw this.#json.invalid(reason.replace(/\p{Cc}+/gu, ' '), firstLine + linesBefore);
    }
  }

  async #takes(character: string): Promise<boolean> {
    const isNext = (await this.#json.peek()) === character;
    if (isNext) this.#json.skip();
    return isNext;
  }

  async #expect(character: string): Promise<void> {
    if (!(await this.#takes(character))) throw this.#unexpected(await this.#json.peek(), quoted(character));
  }

  #unexpected(found: string | undefined, expected: string): HotspotError {
    const what = found === undefined ? 'the file ends' : `${quoted(found)} stands`;
    return this.#json.invalid(`${what} where ${expected} should be`);
  }
}
