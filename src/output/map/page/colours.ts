// Colours and their legends.

import { html, numberText, swatch } from './dom.js';

export interface LegendEntry {
  colour: string;
  label: string;
}

export interface Legend {
  title: string;
  entries: LegendEntry[];
}

export function legendNodes({ title, entries }: Legend): Node[] {
  const items = entries.map(({ colour, label }) => html('li', {}, swatch(colour), label));
  return [html('h2', {}, title), html('ul', {}, ...items)];
}

// Red against blue, and light against dark, are told apart under every common colour blindness.

export const MUTED = '#b3b7be';
export const FAINT = '#dcd9d2';
const REDS = ['#fbc3a4', '#ee8a62', '#cc3d35', '#7d0a22'];
const BLUES = ['#b0d4ec', '#69a9d4', '#2c6db3', '#0b3470'];
const GREYS = ['#e2dfd8', '#cfceca', '#b6b7b9', '#989ba1'];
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

/** A quiet scale, for what lies under the findings. */
export function greyScale(values: number[]): Scale {
  const positive = values.filter((value) => value > 0);
  const least = positive.reduce((a, b) => Math.min(a, b), positive[0] ?? 1);
  const most = positive.reduce((a, b) => Math.max(a, b), least);
  const exact = limitsBetween(least, most, GREYS.length);
  const limits = positive.every(Number.isInteger) ? [...new Set(exact.map(Math.ceil))] : exact;
  const labelOf = (limit: number, i: number) =>
    i === 0 && limits.length > 1 ? `under ${numberText(limits[1])}` : `${numberText(limit)} or more`;
  return {
    colourOf: (value) => GREYS[classOf(limits, value)],
    entries: limits.map((limit, i) => ({ colour: GREYS[i], label: labelOf(limit, i) })),
  };
}

/** For significant scores from `lowest` to `highest`. Hot and cold share their limits. */
export function scoreScale(threshold: number | undefined, lowest: number, highest: number, isTested: boolean): Scale {
  const least = Number((threshold ?? 2).toFixed(2));
  const limits = limitsBetween(least, Math.max(-lowest, highest, 2 * least), REDS.length);
  const side = (colours: string[], extreme: number, label: (limit: number) => string) =>
    limits.filter((limit) => limit <= extreme).map((limit, i) => ({ colour: colours[i], label: label(limit) }));
  return {
    colourOf: (z) => (z > 0 ? REDS : BLUES)[classOf(limits, Math.abs(z))],
    entries: [
      ...side(BLUES, -lowest, (limit) => `${isTested ? 'cold, ' : ''}z ≤ −${limit}`).reverse(),
      { colour: MUTED, label: isTested ? 'not significant' : 'near average' },
      ...side(REDS, highest, (limit) => `${isTested ? 'hot, ' : ''}z ≥ ${limit}`),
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

export function patternColour(pattern: string): string {
  const [kind, heat] = pattern.split(' ');
  return heat === 'hot' ? PATTERNS[kind].hot : PATTERNS[kind].cold;
}

export function patternMeaning(pattern: string): string {
  const [kind, heat] = pattern.split(' ');
  return `${heat} ${PATTERNS[kind].meaning}`;
}

export function patternEntries(present: string[]): LegendEntry[] {
  const all = ['hot', 'cold'].flatMap((heat) => Object.keys(PATTERNS).map((kind) => `${kind} ${heat}`));
  const entries = all.flatMap((pattern) => {
    const count = present.filter((each) => each === pattern).length;
    return count > 0 ? { colour: patternColour(pattern), label: `${pattern} (${numberText(count)})` } : [];
  });
  return [...entries, { colour: MUTED, label: 'no pattern' }];
}
