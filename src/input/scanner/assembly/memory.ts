// The scanner's memory, at fixed addresses so that the compiler can fold them into its loads.

/** A scan stops at the first 64-byte block that brings it to this many rows. */
export const MAX_ROWS: usize = 8192;
export const ROW_CAPACITY: usize = MAX_ROWS + 80;

/** i32 per row: the address of its line end. Entry 0 stands before the first row. */
export const ROW_ENDS: usize = 1 << 16;
/** i32 per row: the delimiters seen up to its end. */
export const DELIMITER_TOTALS: usize = ROW_ENDS + ROW_CAPACITY * 4;
/** i32 per row: where the search for its next field starts, or 0 if the row is declined. */
export const CURSORS: usize = DELIMITER_TOTALS + ROW_CAPACITY * 4;

/** One table per located field, with two i32 per row: the field's start and end. */
export const SPANS: usize = CURSORS + ROW_CAPACITY * 4;
export const SPAN_TABLES: usize = 5;
/** One f64 column each for x, y, time and weight. NaN marks a declined value. */
export const COLUMNS: usize = SPANS + SPAN_TABLES * ROW_CAPACITY * 8;

/** Holds the longest record that is allowed (16 MiB) and one more piece. */
export const TEXT_CAPACITY: usize = 17 << 20;
/** One bit per byte of text, set where a field ends. */
export const FIELD_ENDS: usize = 1 << 20;
export const TEXT: usize = 4 << 20;
