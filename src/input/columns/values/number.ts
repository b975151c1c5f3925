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

export function looksNumeric(text: string): boolean {
  return !Number.isNaN(parseNumber(text, text.includes(',')));
}
