// Remembers a number for each text that a field has had, so that JavaScript is asked about each text only once.

import { CACHE_KEYS, CACHE_KEYS_BYTES, CACHE_SLOT_COUNT, CACHE_SLOTS } from './memory';

/** A slot holds the address of its text, which is 0 while it is free; the text's length and its mapping; the number. */
const SLOT_BYTES: usize = 32;
const LENGTH: usize = 4;
const MAPPING: usize = 8;
const VALUE: usize = 16;
const LONGEST_KEY: usize = 1024;
/** 2^64 over the golden ratio, which spreads keys evenly over the high bits. */
const MULTIPLIER: u64 = (u64(0x9e37_79b9) << 32) | 0x7f4a_7c15;

let slotsInUse: usize = 0;
let keysEnd: usize = CACHE_KEYS;

export function clearFieldCache(): void {
  if (slotsInUse > 0) memory.fill(CACHE_SLOTS, 0, CACHE_SLOT_COUNT * SLOT_BYTES);
  slotsInUse = 0;
  keysEnd = CACHE_KEYS;
}

/** Up to eight bytes, with zeros for those beyond `length`. */
function wordAt(at: usize, length: usize): u64 {
  const word = load<u64>(at);
  return length >= 8 ? word : word & ((u64(1) << (u64(length) << 3)) - 1);
}

/** The slot that has this text, or else the free one that it would take. */
function slotFor(start: usize, length: usize, mapping: u32): usize {
  let hash = u64(mapping);
  for (let offset: usize = 0; offset < length; offset += 8) {
    hash = (rotl<u64>(hash, 29) ^ inline.always(wordAt(start + offset, length - offset))) * MULTIPLIER;
  }
  let slot: usize = 0;
  for (let index = usize(hash >> 40); ; index++) {
    slot = CACHE_SLOTS + (index & (CACHE_SLOT_COUNT - 1)) * SLOT_BYTES;
    const key = usize(load<u32>(slot));
    if (key === 0) break;
    if (usize(load<u32>(slot, LENGTH)) !== length || load<u32>(slot, MAPPING) !== mapping) continue;

    let difference: u64 = 0;
    for (let offset: usize = 0; offset < length; offset += 8) {
      difference |= load<u64>(key + offset) ^ inline.always(wordAt(start + offset, length - offset));
    }
    if (difference === 0) break;
  }
  return slot;
}

/** Gives the rows from `row` on their remembered numbers. Returns the first row whose text is new, or else `rows`. */
export function recallFields(row: usize, rows: usize, spans: usize, mapping: u32, values: usize): usize {
  for (; row < rows; row++) {
    const start = usize(load<u32>(spans + row * 8));
    const length = usize(load<u32>(spans + row * 8, 4)) - start;
    const slot = inline.always(slotFor(start, length, mapping));
    if (load<u32>(slot) === 0) break;
    store<f64>(values + row * 8, load<f64>(slot, VALUE));
  }
  return row;
}

/** A full cache starts again from nothing. */
export function rememberField(span: usize, mapping: u32, value: f64): void {
  const start = usize(load<u32>(span));
  const length = usize(load<u32>(span, 4)) - start;
  if (length > LONGEST_KEY) return;
  if (slotsInUse === CACHE_SLOT_COUNT / 2 || keysEnd + length + 8 > CACHE_KEYS + CACHE_KEYS_BYTES) clearFieldCache();

  const slot = slotFor(start, length, mapping);
  store<u32>(slot, u32(keysEnd));
  store<u32>(slot, u32(length), LENGTH);
  store<u32>(slot, mapping, MAPPING);
  store<f64>(slot, value, VALUE);
  for (let offset: usize = 0; offset < length; offset += 8, keysEnd += 8) {
    store<u64>(keysEnd, wordAt(start + offset, length - offset));
  }
  slotsInUse++;
}
