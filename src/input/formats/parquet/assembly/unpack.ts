// Snappy and LZ4 both alternate literal bytes with repeats of earlier output.

export const FAILED: i32 = -1;

function copyForward(to: usize, from: usize, length: usize): void {
  v128.store(to, v128.load(from));
  if (length <= 16) return;
  for (let done: usize = 16; done < length; done += 16) v128.store(to + done, v128.load(from + done));
}

/** Where the bytes to repeat overlap those that are written, no step is longer than the distance. */
function repeat(to: usize, distance: usize, length: usize): void {
  const from = to - distance;
  if (distance >= length) {
    inline.always(copyForward(to, from, length));
  } else if (distance >= 8) {
    for (let done: usize = 0; done < length; done += 8) store<u64>(to + done, load<u64>(from + done));
  } else {
    for (let done: usize = 0; done < length; done++) store<u8>(to + done, load<u8>(from + done));
  }
}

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

/** A length of this much goes on in further bytes, up to one that is not 255. */
const LONG: u32 = 15;
const SHORTEST_MATCH: u32 = 4;

/** Decodes one block, and returns the bytes of output that it gave. */
export function unpackLz4(input: usize, inputLength: usize, output: usize, outputLength: usize): i32 {
  const inputEnd = input + inputLength;
  const outputEnd = output + outputLength;
  let from = input;
  let to = output;
  while (from < inputEnd) {
    const token: u32 = load<u8>(from++);

    let literals = token >> 4;
    for (let goesOn = literals === LONG; goesOn; from++) {
      if (from >= inputEnd || literals > outputLength) return FAILED;
      literals += load<u8>(from);
      goesOn = load<u8>(from) === 255;
    }
    if (from + literals > inputEnd || to + literals > outputEnd) return FAILED;
    inline.always(copyForward(to, from, literals));
    from += literals;
    to += literals;
    if (from === inputEnd) break;

    const distance: u32 = load<u16>(from);
    from += 2;
    let length = token & LONG;
    for (let goesOn = length === LONG; goesOn; from++) {
      if (from >= inputEnd || length > outputLength) return FAILED;
      length += load<u8>(from);
      goesOn = load<u8>(from) === 255;
    }
    length += SHORTEST_MATCH;
    // A distance of 0 wraps around, and fails with those that are too long.
    if (from > inputEnd || distance - 1 >= to - output || to + length > outputEnd) return FAILED;
    inline.always(repeat(to, distance, length));
    to += length;
  }
  return i32(to - output);
}
