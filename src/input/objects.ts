// Rows in memory, as a pipe of the text that a file of them would hold. They then mean just what that file would.

import { Readable } from 'node:stream';
import { checkpoint } from '../base/checkpoint.js';
import { failure, reasonOf } from '../base/errors.js';
import { csvStringify } from '../base/libraries.js';
import { isGeometry } from './formats/geojson/features.js';
import { asObject, type Json } from './formats/geojson/json.js';
import { Pipe } from './sources/pipe.js';

const CHUNK_CHARACTERS = 64 << 10;

export type Rows = Iterable<unknown> | AsyncIterable<unknown>;
/** Zones without a geometry, such as rectangles, are read from CSV alone. */
export type Purpose = 'points' | 'zones';

type LineWriter = (row: object) => string;

/** Carries what the caller's own iterable threw past the readers, which would put it in their words. */
type OnThrow = (error: unknown) => void;

export function rowSource(name: string, rows: Rows, purpose: Purpose, onThrow: OnThrow): Pipe {
  const chunks = () => chunksOfRows(name, Array.isArray(rows) ? rows : watched(rows, onThrow), purpose);
  if (Array.isArray(rows)) return new RepeatablePipe(name, chunks);
  return new Pipe(name, async () => Readable.from(chunks(), { highWaterMark: 1 }));
}

/** A collection is written as an empty one that states its `crs`, and then a feature on each line. */
export function geoJsonSource(name: string, geoJson: Json): Pipe {
  const { type, features, crs } = geoJson;
  if (type !== 'FeatureCollection' || !Array.isArray(features)) {
    return new RepeatablePipe(name, () => chunksOfRows(name, [geoJson], 'points'));
  }
  return new RepeatablePipe(name, async function* () {
    yield Buffer.from(`${JSON.stringify({ type, crs, features: [] })} `);
    yield* chunksOfRows(name, features, 'points');
  });
}

/** It starts again for each reader, so nothing has to be kept. */
class RepeatablePipe extends Pipe {
  constructor(
    name: string,
    private readonly start: () => AsyncGenerator<Buffer>,
  ) {
    super(name, async () => Readable.from(start()));
  }

  override chunks(): AsyncGenerator<Buffer> {
    return this.start();
  }
}

async function* watched(rows: Rows, onThrow: OnThrow): AsyncGenerator<unknown> {
  try {
    yield* rows;
  } catch (error) {
    onThrow(error);
    throw error;
  }
}

async function* chunksOfRows(name: string, rows: Rows, purpose: Purpose): AsyncGenerator<Buffer> {
  let lineOf: LineWriter | undefined;
  let count = 0;
  let text = '';
  for await (const row of rows) {
    count++;
    try {
      if (!isRow(row)) throw new TypeError(`it is ${kindOf(row)}`);
      lineOf ??= lineWriterFor(row, purpose);
      text += lineOf(row);
    } catch (error) {
      const [reason] = reasonOf(error).split('\n');
      throw failure(`${name}:${count}: this is not a row: ${reason}`, 'Give plain objects, such as { lon, lat }.');
    }
    if (text.length < CHUNK_CHARACTERS) continue;
    yield Buffer.from(text);
    text = '';
    await checkpoint();
  }
  if (text) yield Buffer.from(text);
}

function isRow(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return Array.isArray(value) || !(Symbol.iterator in value || value instanceof Date);
}

function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  return `a ${typeof value === 'object' ? value.constructor?.name : typeof value}`;
}

function lineWriterFor(first: object, purpose: Purpose): LineWriter {
  if (Array.isArray(first)) return arrayLine;
  const { type } = asObject(first);
  const hasGeometry = /^Feature/.test(String(type)) || isGeometry(first) || Object.values(first).some(isGeometry);
  return purpose === 'points' || hasGeometry ? jsonLine : tableWriter(Object.keys(first));
}

/** As far as a point's coordinates, and not through the vertices of a polygon or round a cycle. */
const DEEPEST_SEARCHED = 3;

function jsonLine(row: object): string {
  if (Array.isArray(row)) throw new TypeError('it is an array, unlike the first');
  // A replacer makes stringify several times slower, so it is kept for the rows that need it.
  return `${JSON.stringify(row, holdsText(row, DEEPEST_SEARCHED) ? withText : undefined)}\n`;
}

function holdsText(value: unknown, depth: number): boolean {
  if (needsText(value)) return true;
  return (
    typeof value === 'object' &&
    value !== null &&
    depth > 0 &&
    Object.values(value).some((each) => holdsText(each, depth - 1))
  );
}

/** What JSON would refuse, spell out byte by byte, or pass off as missing. */
function needsText(value: unknown): boolean {
  return typeof value === 'bigint' || value instanceof Uint8Array || value === Infinity || value === -Infinity;
}

function withText(this: Json, key: string, asJson: unknown): unknown {
  const value = this[key];
  return needsText(value) ? textOf(value) : asJson;
}

function textOf(value: unknown): string {
  if (value instanceof Uint8Array) return Buffer.from(value).toString('hex');
  if (value instanceof Date) return value.toJSON() ?? '';
  return String(value ?? '');
}

function arrayLine(row: object): string {
  if (!Array.isArray(row)) throw new TypeError('it is no array, unlike the first');
  if (row.every((value) => typeof value === 'number')) return `${row.join()}\n`;
  return csvStringify().stringify([row.map(textOf)]);
}

function tableWriter(names: string[]): LineWriter {
  let header = arrayLine(names);
  return (row) => {
    const text = header + arrayLine(names.map((name) => asObject(row)[name]));
    header = '';
    return text;
  };
}
