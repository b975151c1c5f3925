// The scanner is AssemblyScript: TypeScript's syntax over WebAssembly's types. It works a column at a time, so that
// each loop is small and knows its type, and it declines whatever it is unsure of.

export { clearFieldCache, recallFields, rememberField } from './field-cache';
export { checkWidths, skipThreeFields, takeField } from './fields';
export {
  COLUMNS,
  CURSORS,
  FIELD_ENDS,
  OFFSETS,
  RETRIES,
  ROW_CAPACITY,
  ROW_ENDS,
  SELECTED,
  SPAN_TABLES,
  SPANS,
  TEXT,
  TEXT_CAPACITY,
  TIME_TEMPLATE,
  VERDICTS,
} from './memory';
export { readCoordinates, readNumbers, readPoints } from './numbers';
export { findRows, quotedBreaks } from './rows';
export { ABOVE, applyRange, applyVerdicts, BELOW, keepSelected, listDeclined, selectRows, WITHIN } from './selection';
export {
  addClockPart,
  addClocks,
  DAY_FIRST,
  MONTH_FIRST,
  readDateParts,
  readOffsets,
  readTimes,
  slowTimes,
  UNSETTLED,
} from './times';
