/** Blackman and Vigna's xoshiro128**. The same seed gives the same numbers on any machine. */
export class Random {
  readonly #state = new Int32Array(4);

  constructor(seed: number) {
    // Seeds that differ by one must start far apart, so each word is scrambled as MurmurHash3 finishes a hash.
    for (let word = 0; word < 4; word++) {
      let bits = Math.imul(4 * seed + word + 1, 0x9e3779b9);
      bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
      bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
      this.#state[word] = bits ^ (bits >>> 16);
    }
  }

  /** Above 0 and below 1. */
  next(): number {
    const state = this.#state;
    const bits = Math.imul(rotated(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotated(state[3], 11);
    return ((bits >>> 0) + 0.5) / 2 ** 32;
  }
}

function rotated(bits: number, by: number): number {
  return (bits << by) | (bits >>> (32 - by));
}
