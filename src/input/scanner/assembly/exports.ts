// The scanner is AssemblyScript: TypeScript's syntax over WebAssembly's types. It works a column at a time, so that
// each loop is small and knows its type, and it declines whatever it is unsure of.

export { COLUMNS, CURSORS, ROW_CAPACITY, ROW_ENDS, SPAN_TABLES, SPANS, TEXT, TEXT_CAPACITY } from './memory';
export { readNumbers, readPoints } from './numbers';
export { checkWidths, findRows, locateField, quotedBreaks } from './rows';
export { addClocks, DAY_FIRST, MONTH_FIRST, readTimes, UNSETTLED } from './times';
