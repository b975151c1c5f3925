// Colours and their legends.

import type { PlacePattern } from '../data.js';
import { html, numberText, swatch } from './dom.js';

export interface LegendEntry {
  /** Missing where the label has the symbol. */
  colour?: string;
  label: string;
  /** A filled square, unless this is set. */
  shape?: 'dot' | 'ring' | 'dashed';
}

export interface Legend {
  title: string;
  entries: LegendEntry[];
}

export function legendNodes({ title, entries }: Legend): Node[] {
  const items = entries.map(({ colour, label, shape }) =>
    html('li', {}, colour !== undefined && swatch(colour, shape), label),
  );
  return [html('h2', {}, title), html('ul', {}, ...items)];
}

// Red against blue, and light against dark, are told apart under every common colour blindness.

export const MUTED = '#b3b7be';
export const FAINT = '#dcd9d2';
const REDS = ['#fbc3a4', '#ee8a62', '#cc3d35', '#7d0a22'];
const BLUES = ['#b0d4ec', '#69a9d4', '#2c6db3', '#0b3470'];
/** For zones, which lie under the findings, and for a finding's own cells. */
export const GREYS = ['#f4f2ed', '#e6e4df', '#d3d3d2', '#babcc0'];
export const TINTS = ['#fde6da', '#fbcdb6', '#f6ad8d', '#ee8a66'];
const AMOUNTS = ['#fde9b4', '#fcc568', '#f7963c', '#e2602a', '#b52d24', '#6f0a22'];

export interface Scale {
  colourOf(value: number): string;
  entries: LegendEntry[];
}

/** Up to `count` round lower limits that grow by equal factors: a city's scores and counts are very skewed. */
function limitsBetween(least: number, most: number, count: number): number[] {
  const limits = new Set([least]);
  for (let i = 1; i < count; i++) {
    const exact = least * (most / least) ** (i / count);
    const rounded = Number(exact.toPrecision(2));
    if (rounded > least && rounded <= most) limits.add(rounded);
  }
  return [...limits];
}

function classOf(limits: number[], value: number): number {
  const reached = limits.filter((limit) => value >= limit);
  return Math.max(0, reached.length - 1);
}

export function countScale(most: number): Scale {
  const wholeLimits = limitsBetween(1, Math.max(most, 1), AMOUNTS.length).map(Math.ceil);
  const limits = [...new Set(wholeLimits)];
  const entries = limits.map((limit, i) => {
    const last = i + 1 < limits.length ? limits[i + 1] - 1 : most;
    return { colour: AMOUNTS[i], label: last > limit ? `${numberText(limit)}–${numberText(last)}` : numberText(limit) };
  });
  return {
    colourOf: (count) => (count > 0 ? AMOUNTS[classOf(limits, count)] : FAINT),
    entries: [{ colour: FAINT, label: '0' }, ...entries],
  };
}

export function shadeScale(values: number[], shades: string[]): Scale {
  const positive = values.filter((value) => value > 0);
  const least = positive.reduce((a, b) => Math.min(a, b), positive[0] ?? 1);
  const most = positive.reduce((a, b) => Math.max(a, b), least);
  const exact = limitsBetween(least, most, shades.length);
  const limits = positive.every(Number.isInteger) ? [...new Set(exact.map(Math.ceil))] : exact;
  const labelOf = (limit: number, i: number) =>
    i === 0 && limits.length > 1 ? `under ${numberText(limits[1])}` : `${numberText(limit)} or more`;
  return {
    colourOf: (value) => shades[classOf(limits, value)],
    entries: limits.map((limit, i) => ({ colour: shades[i], label: labelOf(limit, i) })),
  };
}

/** For significant scores from `lowest` to `highest`. Hot and cold share their limits. */
export function scoreScale(threshold: number | undefined, lowest: number, highest: number, isTested: boolean): Scale {
  const least = Number((threshold ?? 2).toFixed(2));
  const limits = limitsBetween(least, Math.max(-lowest, highest, 2 * least), REDS.length);
  // A z alone does not decide what is significant, so the first class of tested scores claims no lower limit.
  const labelOf = (heat: string, sign: string, step: number) => {
    const isOpen = isTested && step === 0;
    const range = `${sign ? '≤' : '≥'} ${sign}${limits[step]}`;
    return isOpen ? heat : `${isTested ? `${heat}, ` : ''}z ${range}`;
  };
  const side = (colours: string[], extreme: number, heat: string, sign: string) =>
    limits
      .filter((limit) => limit <= extreme)
      .map((_, step) => ({ colour: colours[step], label: labelOf(heat, sign, step) }));
  return {
    colourOf: (z) => (z > 0 ? REDS : BLUES)[classOf(limits, Math.abs(z))],
    entries: [
      ...side(BLUES, -lowest, 'cold', '−').reverse(),
      { colour: MUTED, label: isTested ? 'not significant, whatever its z' : 'near average' },
      ...side(REDS, highest, 'hot', ''),
    ],
  };
}

const PATTERNS: Record<string, { hot: string; cold: string; meaning: string }> = {
  intensifying: { hot: '#67001f', cold: '#08285c', meaning: 'nearly always, and more and more' },
  persistent: { hot: '#c0272d', cold: '#2166ac', meaning: 'nearly always, with no trend' },
  diminishing: { hot: '#e58c8a', cold: '#7fa6d6', meaning: 'nearly always, but less and less' },
  historical: { hot: '#9c7a62', cold: '#6c8291', meaning: 'nearly always, but not at the end' },
  new: { hot: '#ffd600', cold: '#19e3d3', meaning: 'for the first time at the end' },
  consecutive: { hot: '#f57c00', cold: '#0f9595', meaning: 'in one run up to the end' },
  sporadic: { hot: '#fdd0a2', cold: '#b9e3f5', meaning: 'on and off, and at the end' },
  oscillating: { hot: '#d13fa0', cold: '#7457b8', meaning: 'at the end, after being the opposite' },
};

/** Of places that have no pattern. */
const TRENDS = { rising: '#c9a94a', falling: '#69ab7a', steady: MUTED };
export const TREND_MARKS = { rising: '▲', falling: '▼', steady: '' };

export function patternColour([pattern, trend]: PlacePattern): string {
  const [kind, heat] = pattern.split(' ');
  if (pattern === 'none') return TRENDS[trend];
  return heat === 'hot' ? PATTERNS[kind].hot : PATTERNS[kind].cold;
}

export function patternName([pattern, trend]: PlacePattern): string {
  return pattern === 'none' ? trend : pattern;
}

export function patternMeaning([pattern]: PlacePattern): string {
  const [kind, heat] = pattern.split(' ');
  return pattern === 'none' ? 'without a hot or cold pattern' : `${heat} ${PATTERNS[kind].meaning}`;
}

export function patternEntries(present: PlacePattern[]): LegendEntry[] {
  const named = (heat: string) => Object.keys(PATTERNS).map((kind) => `${kind} ${heat}`);
  const entries = [...named('hot'), 'rising', 'falling', ...named('cold')].flatMap((name) => {
    const places = present.filter((each) => patternName(each) === name);
    if (places.length === 0) return [];
    return {
      colour: patternColour(places[0]),
      label: `${name} (${numberText(places.length)}): ${patternMeaning(places[0])}`,
    };
  });
  return [...entries, { colour: MUTED, label: 'no pattern, and no trend' }];
}
