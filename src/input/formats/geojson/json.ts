/** Any JSON object: nothing in a user's file is taken on trust. */
export type Json = Record<string, unknown>;

const HAS_LONG_INTEGER = /(?:^|:)\s*-?\d{16,}\s*(?:[,}]|$)/;
const ESCAPE_QUOTE_OR_LONG_INTEGER = /\\.|"|(^|:)\s*(-?\d{16,})(?=\s*(?:[,}]|$))/g;

export function isObject(value: unknown): value is Json {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function asObject(value: unknown): Json {
  return isObject(value) ? value : {};
}

/** As `JSON.parse`, but a member that a double would round, such as a 64-bit id, is given as its digits. */
export function parseJson(text: string): unknown {
  const value = JSON.parse(text);
  return HAS_LONG_INTEGER.test(text) ? JSON.parse(quoteLongIntegers(text)) : value;
}

function quoteLongIntegers(text: string): string {
  let inString = false;
  return text.replace(ESCAPE_QUOTE_OR_LONG_INTEGER, (match, colon: string, digits: string | undefined) => {
    if (match === '"') inString = !inString;
    if (inString || !digits || Number.isSafeInteger(Number(digits))) return match;
    return `${colon}"${digits}"`;
  });
}
