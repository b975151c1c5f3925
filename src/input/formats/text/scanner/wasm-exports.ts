type Address =
  'COLUMNS' | 'CURSORS' | 'RETRIES' | 'ROW_ENDS' | 'SELECTED' | 'SPANS' | 'TEXT' | 'TIME_TEMPLATE' | 'VERDICTS';
type Size = 'ROW_CAPACITY' | 'SPAN_TABLES' | 'TEXT_CAPACITY';
type Order = 'DAY_FIRST' | 'MONTH_FIRST' | 'UNSETTLED';
export type Side = 'BELOW' | 'WITHIN' | 'ABOVE';
type Count = 'quotedBreaks' | 'slowTimes';

/** The exports of ./assembly. Addresses are into `memory`; the readers return 1 if they declined a value. */
export interface WasmExports extends Record<Address | Size | Order | Side | Count, { value: number }> {
  memory: WebAssembly.Memory;
  findRows(from: number, to: number, delimiter: number): number;
  checkWidths(rows: number, fewest: number, most: number, delimiter: number): void;
  skipThreeFields(rows: number): void;
  takeField(rows: number, skipped: number, spans: number): void;
  listDeclined(rows: number, hasTime: boolean, hasWeight: boolean): number;
  readCoordinates(rows: number, xSpans: number, ySpans: number, mark: number): number;
  readPoints(rows: number, spans: number, latitudeFirst: number): number;
  readNumbers(rows: number, spans: number, values: number, mark: number): number;
  readTimes(rows: number, spans: number, order: number, length: number, lastHour: number, lastDay: number): number;
  clearFieldCache(): void;
  recallFields(row: number, rows: number, spans: number, mapping: number, values: number): number;
  rememberField(span: number, mapping: number, value: number): void;
  addClocks(rows: number, spans: number, width: number): number;
  readDateParts(rows: number, yearSpans: number, monthSpans: number, daySpans: number): number;
  addClockPart(rows: number, spans: number, limit: number, seconds: number): number;
  applyVerdicts(row: number, rows: number, verdicts: number): void;
  applyRange(row: number, rows: number, values: number, least: number, most: number, sides: number): number;
  selectRows(rows: number, delimiter: number): number;
  keepSelected(selected: number, spans: number): void;
}
