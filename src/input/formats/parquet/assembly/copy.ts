// Snappy and LZ4 both alternate literal bytes with repeats of earlier output.

export const FAILED: i32 = -1;

export function copyForward(to: usize, from: usize, length: usize): void {
  v128.store(to, v128.load(from));
  if (length <= 16) return;
  for (let done: usize = 16; done < length; done += 16) v128.store(to + done, v128.load(from + done));
}

/** Where the bytes to repeat overlap those that are written, no step is longer than the distance. */
export function repeat(to: usize, distance: usize, length: usize): void {
  const from = to - distance;
  if (distance >= length) {
    inline.always(copyForward(to, from, length));
  } else if (distance >= 8) {
    for (let done: usize = 0; done < length; done += 8) store<u64>(to + done, load<u64>(from + done));
  } else {
    for (let done: usize = 0; done < length; done++) store<u8>(to + done, load<u8>(from + done));
  }
}
