import { numberText, svg } from './dom.js';

const WIDTH = 340;
/** The edges of the plot. The labels lie outside them. */
const TOP = 8;
const BOTTOM = 88;
const LEFT = 36;
/** Steps wider than this are drawn with a gap between them. */
const WIDEST_WITHOUT_GAP = 4;
const THINNEST_BAR = 0.8;

export interface Bar {
  step: number;
  z: number;
  colour: string;
  title: string;
}

/** A place's z over time, with dashes where significance starts and a band at the step that the map shows. */
export function seriesChart(
  bars: Bar[],
  names: string[],
  current: number | undefined,
  threshold: number | undefined,
): Element {
  const high = bars.reduce((most, { z }) => Math.max(most, z), threshold ?? 1);
  const low = bars.reduce((least, { z }) => Math.min(least, z), 0);
  const stepWidth = (WIDTH - LEFT) / names.length;
  const gap = stepWidth > WIDEST_WITHOUT_GAP ? 1 : 0;
  const barWidth = Math.max(stepWidth - gap, THINNEST_BAR);

  const yOf = (z: number) => TOP + ((high - z) / (high - low)) * (BOTTOM - TOP);
  const column = (step: number) => ({ x: LEFT + step * stepWidth, width: barWidth });
  const lineAt = (z: number, kind: string) => {
    if (z < low) return undefined;
    return svg('line', { class: kind, x1: LEFT, x2: WIDTH, y1: yOf(z), y2: yOf(z) });
  };
  const barOf = ({ step, z, colour, title }: Bar) => {
    const top = yOf(Math.max(z, 0));
    const height = Math.abs(yOf(z) - yOf(0));
    return svg('rect', { ...column(step), y: top, height, fill: colour }, svg('title', {}, title));
  };
  const thresholdLines = threshold ? [lineAt(threshold, 'threshold'), lineAt(-threshold, 'threshold')] : [];
  return svg(
    'svg',
    { class: 'series', viewBox: `0 0 ${WIDTH} ${BOTTOM + 16}`, role: 'img', 'aria-label': 'z at each step' },
    current !== undefined && svg('rect', { class: 'current', ...column(current), y: 0, height: BOTTOM + 3 }),
    ...bars.map(barOf),
    lineAt(0, 'axis'),
    ...thresholdLines,
    ...axisLabels(low, high, names),
  );
}

function axisLabels(low: number, high: number, names: string[]): Element[] {
  const text = (x: number, y: number, anchor: string, label: string) =>
    svg('text', { x, y, 'text-anchor': anchor }, label);
  return [
    text(LEFT - 4, TOP + 4, 'end', numberText(Number(high.toPrecision(3)))),
    text(LEFT - 4, (TOP + BOTTOM) / 2 + 4, 'end', 'z'),
    text(LEFT - 4, BOTTOM + 2, 'end', numberText(Number(low.toPrecision(2)))),
    text(LEFT, BOTTOM + 14, 'start', names[0]),
    text(WIDTH, BOTTOM + 14, 'end', names[names.length - 1]),
  ];
}
