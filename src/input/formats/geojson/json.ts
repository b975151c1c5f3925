// Parses JSON: a text, or the values in a stream.

import { isUtf8 } from 'node:buffer';
import { failure, type HotspotError } from '../../../base/errors.js';
import { quoted } from '../../../base/phrases.js';
import { JsonSplitter } from './splitter.js';

/** Any JSON object: nothing in a user's file is taken on trust. */
export type Json = Record<string, unknown>;

const HAS_LONG_INTEGER = /(?:^|:)\s*-?\d{16,}\s*(?:[,}]|$)/;
const ESCAPE_QUOTE_OR_LONG_INTEGER = /\\.|"|(^|:)\s*(-?\d{16,})(?=\s*(?:[,}]|$))/g;

export function isObject(value: unknown): value is Json {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function asObject(value: unknown): Json {
  return isObject(value) ? value : {};
}

/** As `JSON.parse`, but a member that a double would round, such as a 64-bit id, is given as its digits. */
export function parseJson(text: string): unknown {
  const value = JSON.parse(text);
  return HAS_LONG_INTEGER.test(text) ? JSON.parse(quoteLongIntegers(text)) : value;
}

function quoteLongIntegers(text: string): string {
  let inString = false;
  return text.replace(ESCAPE_QUOTE_OR_LONG_INTEGER, (match, colon: string, digits: string | undefined) => {
    if (match === '"') inString = !inString;
    if (inString || !digits || Number.isSafeInteger(Number(digits))) return match;
    return `${colon}"${digits}"`;
  });
}

const SHORT_OBJECT_BYTES = 1 << 20;

export interface Reading {
  decode(bytes: Buffer): string;
  /** Of one feature. */
  mostBytes: number;
  /** A longer object at the top is taken for a collection, and read a member at a time. */
  shortObjectBytes?: number;
}

export class JsonValues {
  readonly #json: JsonSplitter;
  /** Up to this offset, the items of a list are parsed one by one, so that a fault among them gets its line. */
  #carefulUntil = 0;

  constructor(
    private readonly name: string,
    chunks: AsyncIterator<Buffer>,
    private readonly reading: Reading,
  ) {
    this.#json = new JsonSplitter(name, chunks);
  }

  get bytesTaken(): number {
    return this.#json.bytesTaken;
  }

  /** Pauses before each outermost value, for the caller to take it. */
  async *documents(): AsyncGenerator<void> {
    await this.#json.skipByteOrderMark();
    while ((await this.#json.peek()) !== undefined) yield;
  }

  async isAtList(): Promise<boolean> {
    return (await this.#json.peek()) === '[';
  }

  async isAtEnd(): Promise<boolean> {
    return (await this.#json.peek()) === undefined;
  }

  /** Whether an object, or a list of objects or lists, comes next that is too long to be held lightly. */
  async isAtLongValue(): Promise<boolean> {
    await this.#json.peek();
    return !(await this.#json.peekValue(SHORT_OBJECT_BYTES)) && /^(\{|\[\s*[[{])/.test(this.#json.ahead(256));
  }

  /** Enters a list. Until it ends, pauses for the caller to take one item or more. */
  items(): AsyncGenerator<void> {
    return this.#entries('[', ']');
  }

  /** Enters an object. Gives each member's name, for the caller to take its value. */
  async *keys(): AsyncGenerator<string> {
    for await (const _ of this.#entries('{', '}')) {
      await this.#lookAt('"', 'a name in quotes');
      const key = String(await this.value(this.reading.mostBytes));
      await this.#expect(':');
      yield key;
    }
  }

  /** The next object, unless it is long: then nothing is taken. */
  async shortObject(): Promise<Json | undefined> {
    await this.#lookAt('{', 'an object');
    const { line } = this.#json;
    const bytes = await this.#json.value(this.reading.shortObjectBytes ?? SHORT_OBJECT_BYTES);
    return bytes && asObject(this.#parse(bytes, line));
  }

  /** In a list of objects: those that end within `runBytes`, or else the next one. */
  async objects(runBytes: number): Promise<Json[]> {
    await this.#lookAt('{', 'an object');
    return this.#run(runBytes) ?? [asObject(await this.value(this.reading.mostBytes))];
  }

  async value(mostBytes: number): Promise<unknown> {
    await this.#json.peek();
    const { line } = this.#json;
    const bytes = await this.#json.value(mostBytes);
    if (!bytes) throw this.#tooLong(line);
    return this.#parse(bytes, line);
  }

  /** Several objects of a list by one call of `JSON.parse`. If any of them is in doubt, none is taken. */
  #run(mostBytes: number): Json[] | undefined {
    if (this.bytesTaken < this.#carefulUntil) return undefined;
    const run = this.#json.peekItems(mostBytes);
    if (run.bytes.length === 0) return undefined;
    const items = itemsIn(run.bytes);
    if (items?.every(isObject)) {
      this.#json.take(run);
      return items;
    }
    this.#carefulUntil = this.bytesTaken + run.bytes.length;
    return undefined;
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

  async *#entries(opening: string, closing: string): AsyncGenerator<void> {
    await this.#expect(opening);
    if (await this.#takes(closing)) return;
    do {
      await this.#json.peek();
      yield;
    } while (await this.#takes(','));
    await this.#expect(closing);
  }

  async #takes(character: string): Promise<boolean> {
    const isNext = (await this.#json.peek()) === character;
    if (isNext) this.#json.skip();
    return isNext;
  }

  async #expect(character: string): Promise<void> {
    await this.#lookAt(character, quoted(character));
    this.#json.skip();
  }

  /** Refuses any other character than this one, which is not taken. */
  async #lookAt(character: string, expected: string): Promise<void> {
    const found = await this.#json.peek();
    if (found === character) return;
    const what = found === undefined ? 'the file ends' : `${quoted(found)} stands`;
    throw this.#json.invalid(`${what} where ${expected} should be`);
  }

  #tooLong(line: number): HotspotError {
    return failure(
      `${this.name}:${line}: this JSON value is longer than ${this.reading.mostBytes >> 20} MiB`,
      'Look there for a bracket that is not closed. Many rows belong in a FeatureCollection, in a bare array, or one on each line.',
    );
  }
}

/** Nothing, unless they are sound UTF-8 and JSON. */
function itemsIn(bytes: Buffer): unknown[] | undefined {
  if (!isUtf8(bytes)) return undefined;
  try {
    return parseJson(`[${bytes.toString()}]`) as unknown[];
  } catch {
    return undefined;
  }
}
