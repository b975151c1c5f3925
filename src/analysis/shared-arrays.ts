// Indexes are built once, in memory that threads share, so that sending one to a thread copies nothing.

export function sharedInts(length: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(length * 4));
}

export function sharedDoubles(length: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(length * 8));
}

/** The pieces, one after the other. */
export function joined(pieces: ArrayLike<number>[]): Float64Array {
  const whole = sharedDoubles(pieces.reduce((length, piece) => length + piece.length, 0));
  let filled = 0;
  for (const piece of pieces) {
    whole.set(piece, filled);
    filled += piece.length;
  }
  return whole;
}
