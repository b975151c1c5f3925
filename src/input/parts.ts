// A point file in parts that threads can read side by side.

import { checkpoint } from '../base/checkpoint.js';
import { batchConverter } from './crs/conversion.js';
import type { Part, PointFile } from './formats/format.js';
import { readerNamed } from './recognise.js';
import type { RawBatch } from './rows/batch.js';
import { Pipe } from './sources/pipe.js';

export function wholeFile(file: PointFile): Part & { firstLine: number } {
  return { file, from: file.start, to: Infinity, firstLine: file.firstLine };
}

export async function divide(file: PointFile, partBytes: number): Promise<Part[]> {
  const whole = wholeFile(file);
  if (file.source instanceof Pipe) return [whole];
  const reader = await readerNamed(file.format);
  const boundaries = reader.divide(file, partBytes);
  const laterParts = boundaries.map((from, index) => ({ file, from, to: boundaries[index + 1] ?? Infinity }));
  return [{ ...whole, to: boundaries[0] ?? Infinity }, ...laterParts];
}

export async function* readPart(part: Part, chunkBytes?: number): AsyncGenerator<RawBatch> {
  const reader = await readerNamed(part.file.format);
  const inDegrees = part.file.conversion && batchConverter(part.file.conversion);
  for await (const batch of reader.read(part, chunkBytes)) {
    yield inDegrees ? inDegrees(batch) : batch;
    await checkpoint();
  }
}
