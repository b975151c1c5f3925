import { readVarInt } from 'hyparquet/src/thrift.js';
import { FAILED, workspace } from '../workspace.js';
import { checkWholePage, type Packed, type Pieces } from './packed.js';

/** Nearly every compressor starts afresh each 64 KiB, so a multiple of that can be unpacked by itself. */
const PIECE_BYTES = 256 << 10;
/** Data that does not compress grows by a sixth at most. */
const PACKED_PIECE_BYTES = 304 << 10;
const MOST_PREAMBLE_BYTES = 5;
/** Three bytes can repeat 64. */
const MOST_RATIO = 22;

export function* unpackSnappy(page: Packed): Pieces {
  const elements = afterPreamble(page);
  let taken = 0;
  for (let given = 0; given < page.unpackedLength; given += PIECE_BYTES) {
    const length = Math.min(PACKED_PIECE_BYTES, elements.length - taken);
    const unpackedLength = Math.min(PIECE_BYTES, page.unpackedLength - given);
    const piece = unpack({ file: page.file, start: elements.start + taken, length, unpackedLength });
    if (!piece) {
      yield unpackWhole(elements).subarray(given);
      return;
    }
    taken += piece.taken;
    yield piece.output;
  }
}

function afterPreamble(page: Packed): Packed {
  const bytes = page.file.read(page.start, Math.min(MOST_PREAMBLE_BYTES, page.length));
  const reader = { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
  if (readVarInt(reader) !== page.unpackedLength) throw new Error('a Snappy page has two different lengths');
  return { ...page, start: page.start + reader.offset, length: page.length - reader.offset };
}

function unpackWhole(elements: Packed): Uint8Array {
  checkWholePage(elements, MOST_RATIO);
  const whole = unpack(elements);
  if (!whole) throw new Error('a page is not valid Snappy');
  return whole.output;
}

function unpack({ file, start, length, unpackedLength }: Packed): { output: Uint8Array; taken: number } | undefined {
  const { loops, input, output } = workspace(length, unpackedLength);
  file.readInto(input, start);
  const taken = loops.unpackSnappy(input.byteOffset, length, output.byteOffset, unpackedLength);
  return taken === FAILED ? undefined : { output, taken };
}
