/** Text that stands for no value, in lower case. */
export const MISSING_WORDS = ['', 'na', 'n/a', '#n/a', 'null', 'nan', 'none', '\\n'];

/** A decimal number. Unlike `Number`, it takes no hexadecimal, `Infinity` or empty text. */
export const NUMBER = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`;
const ONLY_A_NUMBER = new RegExp(`^${NUMBER}$`);
const LONGEST_MISSING_WORD = Math.max(...MISSING_WORDS.map((word) => word.length));

export function isMissing(text: string): boolean {
  return text.length <= LONGEST_MISSING_WORD && MISSING_WORDS.includes(text.toLowerCase());
}

/** NaN if the text is no finite number. Beside a decimal comma a dot might group thousands, so it is refused. */
export function parseNumber(text: string, decimalComma = false): number {
  if (decimalComma && text.includes('.')) return Number.NaN;
  const plain = (decimalComma ? text.replace(',', '.') : text).replace('−', '-');
  const value = ONLY_A_NUMBER.test(plain) ? Number(plain) : Number.NaN;
  return Number.isFinite(value) ? value : Number.NaN;
}

/** Thousands that are grouped by spaces, apostrophes, or whichever mark is not the decimal one. Spark runs it too. */
export function groupedNumber(decimalComma: boolean): string {
  const [group, decimal] = decimalComma ? ['.', ','] : [',', '.'];
  return String.raw`^[+−-]?[1-9]\d{0,2}(?:[${group} '’\u00a0\u202f]\d{3})+(?:[${decimal}]\d+)?$`;
}

const GROUPED = { point: new RegExp(groupedNumber(false)), comma: new RegExp(groupedNumber(true)) };

/** As `parseNumber`, for what is no coordinate: its thousands may be grouped. */
export function parseAmount(text: string, decimalComma = false): number {
  const isGrouped = GROUPED[decimalComma ? 'comma' : 'point'].test(text);
  return parseNumber(isGrouped ? text.replace(decimalComma ? /[^\d,−-]/g : /[^\d.−-]/g, '') : text, decimalComma);
}

/** Whether some amounts have a decimal comma. Nothing, if they do not tell, as `950` and `1.234` do not. */
export function showsDecimalComma(values: string[]): boolean | undefined {
  const readIn = (decimalComma: boolean) => values.filter((value) => !Number.isNaN(parseAmount(value, decimalComma)));
  const lead = readIn(true).length - readIn(false).length;
  return lead === 0 ? undefined : lead > 0;
}

/** Such as `8.500`. A program that writes only the digits that it needs never does so. */
export const PADDED_OR_GROUPED = /^-?[1-9]\d{0,2}[.,]\d\d0$/;

export function looksNumeric(text: string): boolean {
  return !Number.isNaN(parseNumber(text, text.includes(',')));
}
