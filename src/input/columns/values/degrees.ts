// Degrees as people write them: `31°05.2′N`, `W 73 59 8.5`, `40:45:10`, `北緯35度41分`.

import type { Point } from '../../../analysis/geometry/geometry.js';

export type Axis = 'lon' | 'lat';

const LONGEST = 64;
const AMOUNT = String.raw`(\d{1,3}(?:[.,]\d+)?)`;
const DEGREE_MARK = '[°º˚度도]';
const MINUTE_MARK = "['′’´分분]";
const SECOND_MARK = `(?:["″”秒초]|${MINUTE_MARK}{2})`;
const SECONDS = `(?: ?${MINUTE_MARK} ?|[ :-])${AMOUNT} ?${SECOND_MARK}?`;
const MINUTES = `(?: ?${DEGREE_MARK} ?|[ :-])${AMOUNT}(?:${SECONDS}| ?${MINUTE_MARK})?`;
const ANGLE = new RegExp(`^([NSEW+−-])? ?${AMOUNT}(?:${MINUTES}| ?${DEGREE_MARK})? ?([NSEW])?$`);
/** Each of the two has its letter, both before or both after. */
const PAIR = /^\(?(?:([^NSEW]+[NSEW])[,;/ ]*([^NSEW]+[NSEW])|([NSEW][^NSEW]+?)[,;/ ]*([NSEW][^NSEW)]+))\)?$/;
const HEMISPHERE_WORDS: [RegExp, string][] = [
  [/北[緯纬]|북위/, 'N'],
  [/南[緯纬]|남위/, 'S'],
  [/[東东][経經经]|동경/, 'E'],
  [/西[経經经]|서경/, 'W'],
];
const LETTERS: Record<Axis, string> = { lon: 'EW', lat: 'NS' };
const MOST_DEGREES: Record<Axis, number> = { lon: 360, lat: 90 };

/** NaN if the text is no angle, or has a letter of the other axis. */
export function parseDegrees(text: string, axis: Axis): number {
  const [, before, degrees, minutes, seconds, after] = ANGLE.exec(withLetters(text)) ?? [];
  if (!degrees || (before && after)) return Number.NaN;
  const side = before ?? after ?? '+';
  if (/[NSEW]/.test(side) && !LETTERS[axis].includes(side)) return Number.NaN;

  const amounts = [degrees, minutes, seconds].filter(Boolean).map((amount) => Number(amount.replace(',', '.')));
  const hasFractionTooEarly = !amounts.slice(0, -1).every(Number.isInteger);
  if (hasFractionTooEarly || amounts.slice(1).some((amount) => amount > 60)) return Number.NaN;
  const size = amounts.reduce((sum, amount, place) => sum + amount / 60 ** place, 0);
  if (size > MOST_DEGREES[axis]) return Number.NaN;
  return /[SW−-]/.test(side) ? -size : size;
}

/** Both angles in one field, in either order: their letters tell which is which. */
export function parseDegreePair(text: string): Point | undefined {
  const angles = PAIR.exec(withLetters(text))?.slice(1).filter(Boolean);
  if (!angles) return undefined;
  const [lon, lat] = /[EW]/.test(angles[0]) ? angles : angles.reverse();
  const point: Point = [parseDegrees(lon, 'lon'), parseDegrees(lat, 'lat')];
  return point.some(Number.isNaN) ? undefined : point;
}

export function looksLikeDegrees(text: string): boolean {
  return !Number.isNaN(parseDegrees(text, 'lon')) || !Number.isNaN(parseDegrees(text, 'lat'));
}

function withLetters(text: string): string {
  if (text.length > LONGEST) return '';
  const plain = text.toUpperCase().replace(/\s+/g, ' ').trim();
  return HEMISPHERE_WORDS.reduce((result, [word, letter]) => result.replace(word, letter), plain);
}
