// The loops of `BinTable` in ../surveyor.ts, a hash table of counts. A slot holds a bin's column and row as i32s, then
// its count as an f64, which is 0 while the slot is free. Their number is a power of two. `taken` lists the addresses
// of the `size` slots in use.

/** About the root of the most slots. With a power of two, columns would compete for the same lines of the cache. */
const SLOTS_PER_COLUMN: u32 = 557;

/** Returns the new size. A bin's first choice of slot lies beside its neighbours', which keeps a city in the cache. */
function addToBin(slots: usize, mask: u32, taken: usize, size: u32, column: i32, row: i32, count: f64): u32 {
  const key = u64(u32(column)) | (u64(u32(row)) << 32);
  let slot = (u32(column) * SLOTS_PER_COLUMN + u32(row)) & mask;
  let at = slots + (slot << 4);
  while (load<u64>(at) !== key && load<u64>(at, 8) !== 0) {
    const stride = ((u32(column) * 0x9e37_79b1 + u32(row)) * 0x85eb_ca6b) >> 14;
    slot = (slot + (stride | 1)) & mask;
    at = slots + (slot << 4);
  }
  const isNew = load<u64>(at, 8) === 0;
  store<f64>(at, load<f64>(at, 8) + count, 8);
  if (!isNew) return size;
  store<u64>(at, key);
  store<u32>(taken + (size << 2), u32(at));
  return size + 1;
}

/** Adds the counts of bins that are narrower by `shift` halvings. Returns the new size. */
export function addBins(
  slots: usize,
  slotCount: u32,
  taken: usize,
  size: u32,
  count: usize,
  columns: usize,
  rows: usize,
  counts: usize,
  shift: i32,
): u32 {
  for (let bin: usize = 0; bin < count; bin++) {
    const column = load<i32>(columns + bin * 4) >> shift;
    const row = load<i32>(rows + bin * 4) >> shift;
    size = inline.always(addToBin(slots, slotCount - 1, taken, size, column, row, load<f64>(counts + bin * 8)));
  }
  return size;
}

/** Moves every bin out of the table, into three lists. */
export function takeBins(taken: usize, size: u32, columns: usize, rows: usize, counts: usize): void {
  for (let bin: usize = 0; bin < size; bin++) {
    const at = usize(load<u32>(taken + bin * 4));
    store<i32>(columns + bin * 4, load<i32>(at));
    store<i32>(rows + bin * 4, load<i32>(at, 4));
    store<f64>(counts + bin * 8, load<f64>(at, 8));
    store<f64>(at, 0, 8);
  }
}
