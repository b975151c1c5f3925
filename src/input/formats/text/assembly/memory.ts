// The scanner's memory, at fixed addresses so that the compiler can fold them into its loads.

/** The most rows of one scan. */
export const MAX_ROWS: usize = 16_384;
export const ROW_CAPACITY: usize = MAX_ROWS + 80;

/** Six vectors that describe a fixed-width time. See times.ts. */
export const TIME_TEMPLATE: usize = 1 << 15;

/** i32 per row: the address of its line end. Entry 0 stands before the first row. */
export const ROW_ENDS: usize = 1 << 16;
/** i32 per row: the delimiters seen up to its end. */
export const DELIMITER_TOTALS: usize = ROW_ENDS + ROW_CAPACITY * 4;
/** i32 per row: how far into the scan its next field starts, or -1 if the row is declined. */
export const CURSORS: usize = DELIMITER_TOTALS + ROW_CAPACITY * 4;
/** i32 per row that one loop leaves to a more careful one. */
export const RETRIES: usize = CURSORS + ROW_CAPACITY * 4;

/** i32 per row that the filters keep: its number among all rows. */
export const SELECTED: usize = RETRIES + ROW_CAPACITY * 4;
/** f64 per row: 1 if the filters keep it, 0 if not, and NaN if the careful reader is to decide. */
export const VERDICTS: usize = SELECTED + ROW_CAPACITY * 4;

/** Two tables like those of SPANS, for the numbers inside a point. */
export const POINT_SPANS: usize = VERDICTS + ROW_CAPACITY * 8;
/** f64 per row: how far its time is ahead of UTC. */
export const OFFSETS: usize = POINT_SPANS + 2 * ROW_CAPACITY * 8;
/** One f64 column each for x, y, time and weight. NaN marks a declined value. */
export const COLUMNS: usize = OFFSETS + ROW_CAPACITY * 8;

/** Holds the longest record that is allowed (16 MiB) and one more chunk. */
export const TEXT_CAPACITY: usize = 18 << 20;
/** One bit per byte of text, set where a field ends. */
export const FIELD_ENDS: usize = 2 << 20;
export const TEXT: usize = 5 << 20;

/** A hash table of 32 bytes a slot, and the texts that are its keys. See field-cache.ts. */
export const CACHE_SLOTS: usize = TEXT + TEXT_CAPACITY;
export const CACHE_SLOT_COUNT: usize = 1 << 17;
export const CACHE_KEYS: usize = CACHE_SLOTS + CACHE_SLOT_COUNT * 32;
export const CACHE_KEYS_BYTES: usize = 2 << 20;

/** One table per located field, with two i32 per row: the field's start and end. */
export const SPANS: usize = CACHE_KEYS + CACHE_KEYS_BYTES;
/** Two for the position, six for the time, one for the weight and twenty for filters. */
export const SPAN_TABLES: usize = 29;

export const TAB: u32 = 0x09;
export const LF: u32 = 0x0a;
export const CR: u32 = 0x0d;
export const SPACE: u32 = 0x20;
export const QUOTE: u32 = 0x22;
export const OPEN: u32 = 0x28;
export const CLOSE: u32 = 0x29;
export const PLUS: u32 = 0x2b;
export const COMMA: u32 = 0x2c;
export const MINUS: u32 = 0x2d;
export const DOT: u32 = 0x2e;
export const SLASH: u32 = 0x2f;
export const ZERO: u32 = 0x30;
export const COLON: u32 = 0x3a;

export function byteAt(at: usize): u32 {
  return load<u8>(at);
}

/** The digit's value; above 9 for any other byte. */
export function digitAt(at: usize): u32 {
  return byteAt(at) - ZERO;
}

const VECTOR = memory.data(16, 16);

/** A constant for a loop. V8 builds a literal anew at each use, but keeps what it loaded in a register. */
export function inRegister(constant: v128): v128 {
  v128.store(VECTOR, constant);
  return v128.load(VECTOR);
}
