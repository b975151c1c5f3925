/** A run is three u32s: its length, whether it is bit-packed, and its first bit in `bytes` or else its one number. */
export function expandRuns(runs: usize, runCount: usize, bytes: usize, width: u32, output: usize): void {
  const mask = ((<u64>1) << width) - 1;
  for (const runsEnd = runs + runCount * 12; runs < runsEnd; runs += 12) {
    const end = output + (load<u32>(runs) << 2);
    if (load<u32>(runs, 4) === 0) {
      const repeated = i32x4.splat(load<u32>(runs, 8));
      for (; output < end; output += 16) v128.store(output, repeated);
    } else {
      for (let bit = load<u32>(runs, 8); output < end; output += 8, bit += 2 * width) {
        const next = bit + width;
        store<u32>(output, u32((load<u64>(bytes + (bit >> 3)) >> (bit & 7)) & mask));
        store<u32>(output, u32((load<u64>(bytes + (next >> 3)) >> (next & 7)) & mask), 4);
      }
    }
    output = end;
  }
}
