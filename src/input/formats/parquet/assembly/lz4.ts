import { copyForward, FAILED, repeat } from './copy';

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
