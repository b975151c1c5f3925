// A column's pages: their headers, their bytes, and plain values.

import type { PageHeader } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import type { Packed, Pieces } from './codecs.js';
import { checkBytesHeld, type SeekableFile } from './file.js';
import { startsWithStruct } from './thrift.js';

const USUAL_HEADER_BYTES = 256;
/** A header's statistics can hold two whole values. */
const MOST_HEADER_BYTES = 64 << 20;

interface Page {
  header: PageHeader;
  body: Packed;
}

/** The page that starts at `start`, in a column chunk that ends at `end`. */
export function pageAt(file: SeekableFile, start: number, end: number): Page {
  const bytes = headerBytes(file, start, end);
  const reader = { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
  const header = parquetHeader(reader);
  const body = {
    file,
    start: start + reader.offset,
    length: checkedCount(header.compressed_page_size, end - start - reader.offset),
    unpackedLength: checkedCount(header.uncompressed_page_size),
  };
  return { header, body };
}

/** A number out of a header, where it may be missing or of any type. */
export function checkedCount(count: number, most = Number.POSITIVE_INFINITY): number {
  if (Number.isInteger(count) && count >= 0 && count <= most) return count;
  throw new Error('a page header has an impossible size');
}

function headerBytes(file: SeekableFile, start: number, end: number): Buffer {
  for (let length = USUAL_HEADER_BYTES; length <= MOST_HEADER_BYTES; length *= 8) {
    const bytes = file.read(start, Math.min(length, end - start));
    if (startsWithStruct(bytes)) return bytes;
    if (bytes.length < length) break;
  }
  throw new Error('a column ends before its rows do');
}

const LEAST_CAPACITY = 1 << 10;
const NO_BYTES = Buffer.alloc(0);

/** The unread bytes of a page, from `at` on. One writer makes pages of 100 MB, so it holds only what is asked for. */
export class PageBytes {
  bytes = NO_BYTES;
  view = new DataView(NO_BYTES.buffer, 0, 0);
  at = 0;
  #end = 0;
  #pieces: Pieces | undefined;

  start(pieces: Pieces): void {
    this.close();
    this.#pieces = pieces;
  }

  /** Starts on a copy of some bytes. */
  hold(bytes: Uint8Array): void {
    this.close();
    this.#append(bytes);
  }

  /** Makes sure of so many bytes after `at`. This may move them, and change `at`, `bytes` and `view`. */
  need(count: number): void {
    if (this.#end - this.at >= count) return;
    checkBytesHeld(count, 'values');
    while (this.#end - this.at < count) {
      if (!this.#pull()) throw new Error('a page ends before its values do');
    }
  }

  byte(): number {
    this.need(1);
    return this.bytes[this.at++];
  }

  uint32(): number {
    this.need(4);
    this.at += 4;
    return this.view.getUint32(this.at - 4, true);
  }

  /** Valid until more bytes are needed. */
  take(count: number): Buffer {
    this.need(count);
    this.at += count;
    return this.bytes.subarray(this.at - count, this.at);
  }

  takeRest(): Buffer {
    while (this.#pull()) checkBytesHeld(this.#end - this.at, 'a page');
    return this.take(this.#end - this.at);
  }

  /** Unpacks to the end, where a codec checks its lengths and sums. What is held stays as it is. */
  finish(): void {
    while (this.#pieces?.next().done === false);
  }

  close(): void {
    this.#pieces?.return();
    this.#pieces = undefined;
    this.at = 0;
    this.#end = 0;
  }

  #pull(): boolean {
    const piece = this.#pieces?.next().value;
    if (piece) this.#append(piece);
    return piece !== undefined;
  }

  #append(piece: Uint8Array): void {
    const held = this.#end - this.at;
    const needed = held + piece.length;
    if (needed > this.bytes.length) {
      const larger = Buffer.alloc(Math.max(needed, LEAST_CAPACITY, 2 * this.bytes.length));
      this.bytes.copy(larger, 0, this.at, this.#end);
      this.bytes = larger;
      this.view = new DataView(larger.buffer, larger.byteOffset, larger.length);
    } else if (this.at > 0) {
      this.bytes.copyWithin(0, this.at, this.#end);
    }
    this.bytes.set(piece, held);
    this.at = 0;
    this.#end = held + piece.length;
  }
}

// The plain encoding: values one after another. Every other encoding is brought into this form.

export const LENGTH_BYTES = 4;

/** Values that lie in a page's bytes. No null is among them. */
export interface PlainValues {
  bytes: Buffer;
  view: DataView;
  start: number;
  count: number;
  /** The bytes of a value, or 0 where each comes after its length. */
  width: number;
  /** Where lengths vary: how far after `start` each value ends. */
  ends: Int32Array;
}

/** The values are valid until more of the page is read. `ends` has room for them, if their lengths vary. */
export function takePlain(page: PageBytes, width: number, count: number, ends: Int32Array): PlainValues {
  const length = width > 0 ? count * width : findEnds(page, count, ends);
  page.need(length);
  const values = { bytes: page.bytes, view: page.view, start: page.at, count, width, ends };
  page.at += length;
  return values;
}

function findEnds(page: PageBytes, count: number, ends: Int32Array): number {
  let end = 0;
  for (let i = 0; i < count; i++) {
    page.need(end + LENGTH_BYTES);
    end += LENGTH_BYTES + page.view.getUint32(page.at + end, true);
    ends[i] = end;
  }
  return end;
}

export function startOf({ start, width, ends }: PlainValues, index: number): number {
  if (width > 0) return start + index * width;
  return start + (index > 0 ? ends[index - 1] : 0) + LENGTH_BYTES;
}

export function endOf({ start, width, ends }: PlainValues, index: number): number {
  return start + (width > 0 ? (index + 1) * width : ends[index]);
}

export function bytesOf(values: PlainValues, index: number): Buffer {
  return values.bytes.subarray(startOf(values, index), endOf(values, index));
}

export function checkedIndex(index: number, dictionarySize: number): number {
  if (index < 0 || index >= dictionarySize) throw new Error('a page refers to a value that its dictionary lacks');
  return index;
}
