import type { PageHeader } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import type { Packed } from '../codecs/packed.js';
import type { SeekableFile } from '../file.js';
import { startsWithStruct } from '../thrift.js';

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
