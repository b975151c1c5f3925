import { copyForward, FAILED, repeat } from './copy';

const LITERAL: u32 = 0;
const COPY_1: u32 = 1;
const COPY_4: u32 = 3;
const LONGEST_SHORT_LITERAL: u32 = 60;

/** Decodes elements until the output is exactly full, and returns the bytes of input that it took. */
export function unpackSnappy(input: usize, inputLength: usize, output: usize, outputLength: usize): i32 {
  const inputEnd = input + inputLength;
  const outputEnd = output + outputLength;
  let from = input;
  let to = output;
  while (to < outputEnd) {
    if (from >= inputEnd) return FAILED;
    const tag: u32 = load<u8>(from);
    const following = load<u32>(from, 1);
    const kind = tag & 3;
    let length: u32 = (tag >> 2) + 1;

    if (kind === LITERAL) {
      from++;
      if (length > LONGEST_SHORT_LITERAL) {
        const lengthBytes = length - LONGEST_SHORT_LITERAL;
        const lengthLessOne = following & (u32.MAX_VALUE >> (32 - 8 * lengthBytes));
        if (lengthLessOne >= inputLength) return FAILED;
        length = lengthLessOne + 1;
        from += lengthBytes;
      }
      if (from + length > inputEnd || to + length > outputEnd) return FAILED;
      inline.always(copyForward(to, from, length));
      from += length;
      to += length;
      continue;
    }

    // The two usual kinds of copy come in no order, so they are told apart without a branch.
    const isShort = kind === COPY_1;
    let distance = select<u32>(((tag >> 5) << 8) | (following & 0xff), following & 0xffff, isShort);
    length = select<u32>(((tag >> 2) & 7) + 4, length, isShort);
    from += kind + 1;
    if (kind === COPY_4) {
      distance = following;
      from++;
    }
    // A distance of 0 wraps around, and fails with those that are too long.
    if (distance - 1 >= to - output || to + length > outputEnd) return FAILED;
    inline.always(repeat(to, distance, length));
    to += length;
  }
  return from > inputEnd ? FAILED : i32(from - input);
}
