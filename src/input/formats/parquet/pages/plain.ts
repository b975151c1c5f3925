// The plain encoding: values one after another. Every other encoding is brought into this form.

import type { PageBytes } from './page-bytes.js';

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
