// Columns for the writer, and the rows that hotspot reads from a file.

import { inspect } from '../../../../src/input/inspect.ts';
import { divide, readPart } from '../../../../src/input/parts.ts';
import { fileWith } from '../../../support/run.js';
import { COMPRESSORS } from './compressors.js';

export const doubles = (name, values, more) => ({ name, type: 'DOUBLE', values, ...more });

export function strings(name, values, more) {
  const bytes = values.map((value) => (value === null ? null : Buffer.from(value)));
  return { name, type: 'BYTE_ARRAY', converted_type: 'UTF8', values: bytes, ...more };
}

export function timestamps(name, seconds, more) {
  const values = seconds.map((value) => (value === null ? null : BigInt(value) * 1_000_000n));
  return { name, type: 'INT64', converted_type: 'TIMESTAMP_MICROS', values, ...more };
}

export function wkbPoint(x, y, isBigEndian = false) {
  const view = new DataView(new ArrayBuffer(21));
  view.setUint8(0, isBigEndian ? 0 : 1);
  view.setUint32(1, 1, !isBigEndian);
  view.setFloat64(5, x, !isBigEndian);
  view.setFloat64(13, y, !isBigEndian);
  return Buffer.from(view.buffer);
}

export function twosComplement(integer, bytes) {
  return Buffer.from(
    BigInt.asUintN(8 * bytes, integer)
      .toString(16)
      .padStart(2 * bytes, '0'),
    'hex',
  );
}

export const pick = (random, choices) => choices[Math.floor(random() * choices.length)];

const ENCODINGS = {
  INT32: ['DELTA_BINARY_PACKED', 'BYTE_STREAM_SPLIT'],
  INT64: ['DELTA_BINARY_PACKED', 'BYTE_STREAM_SPLIT'],
  FLOAT: ['BYTE_STREAM_SPLIT'],
  DOUBLE: ['BYTE_STREAM_SPLIT'],
  BYTE_ARRAY: ['DELTA_LENGTH_BYTE_ARRAY', 'DELTA_BYTE_ARRAY'],
  FIXED_LEN_BYTE_ARRAY: ['BYTE_STREAM_SPLIT', 'DELTA_BYTE_ARRAY'],
  INT96: [],
};

/** A column of `rows` values from `makeValue`, with random nulls and repeats, stored in a random way. */
export function randomColumn(random, name, { makeValue, ...element }, rows) {
  const nullShare = pick(random, [0, 0, 0.1, 0.9]);
  const keepShare = pick(random, [0, 0, 0.95]);
  const choices = Array.from({ length: pick(random, [1, 5, 300, rows]) }, () => makeValue(random));
  const values = [choices[0]];
  while (values.length < rows) {
    const fresh = random() < nullShare ? null : pick(random, choices);
    values.push(random() < keepShare ? values.at(-1) : fresh);
  }
  return {
    name,
    ...element,
    values,
    repetition_type: nullShare > 0 ? 'OPTIONAL' : pick(random, ['OPTIONAL', 'REQUIRED']),
    codec: pick(random, Object.keys(COMPRESSORS)),
    version: pick(random, [1, 2]),
    pageRows: Math.ceil(rows / pick(random, [1, 3, 17])),
    dictionaryPages: pick(random, [0, 1, 2, Infinity]),
    encoding: pick(random, ['PLAIN', 'PLAIN', 'PLAIN', ...ENCODINGS[element.type]]),
  };
}

export async function inspected(bytes, options = {}, needs = {}) {
  const source = { name: fileWith(bytes, 'points.parquet'), size: bytes.length };
  const [file] = await inspect([source], options, { time: 'if present', timeOfDay: true, position: 'any', ...needs });
  return file;
}

/** Every row as the reader gives it, a row group at a time. `faults` has the kind of each fault, by row. */
export async function rawRows(bytes, options, needs) {
  const found = await inspected(bytes, options, needs);
  const rows = { x: [], y: [], time: [], weight: [], faults: [] };
  for (const part of found ? await divide(found.file, 1) : []) {
    for await (const batch of readPart(part)) {
      for (let row = 0; row < batch.count; row++) {
        for (const value of ['x', 'y', 'time', 'weight']) rows[value].push(batch[value][row]);
        const { position, time, weight } = batch.faults.get(row) ?? {};
        rows.faults.push([position?.kind, time?.kind, weight?.kind].join());
      }
    }
  }
  return rows;
}
