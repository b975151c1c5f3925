import { numberText, svg } from './dom.js';

const WIDTH = 340;
/** The edges of the plot. The labels lie outside them. */
const TOP = 8;
const BOTTOM = 88;
const LEFT = 44;
/** Steps wider than this are drawn with a gap between them. */
const WIDEST_WITHOUT_GAP = 4;
const THINNEST_BAR = 0.8;

interface Bar {
  step: number;
  value: number;
  colour: string;
  title: string;
}

interface Series {
  bars: Bar[];
  /** Of all steps, with a bar or not. */
  names: string[];
  caption: string;
  unit?: string;
  /** The step that the map shows, which gets a band. */
  current?: number;
  /** Where significance starts, which gets dashes. */
  threshold?: number;
  /** A line over the bars, with a value for every step. */
  expected?: number[];
}

export function seriesChart({ bars, names, caption, unit = '', current, threshold, expected = [] }: Series): Element {
  const values = [...bars.map(({ value }) => value), ...expected];
  const high = values.reduce((most, value) => Math.max(most, value), threshold ?? 1);
  const low = values.reduce((least, value) => Math.min(least, value), 0);
  const stepWidth = (WIDTH - LEFT) / names.length;
  const gap = stepWidth > WIDEST_WITHOUT_GAP ? 1 : 0;
  const barWidth = Math.max(stepWidth - gap, THINNEST_BAR);

  const yOf = (value: number) => TOP + ((high - value) / (high - low)) * (BOTTOM - TOP);
  const column = (step: number) => ({ x: LEFT + step * stepWidth, width: barWidth });
  const lineAt = (z: number, kind: string) => {
    if (z < low) return undefined;
    return svg('line', { class: kind, x1: LEFT, x2: WIDTH, y1: yOf(z), y2: yOf(z) });
  };
  const barOf = ({ step, value, colour, title }: Bar) => {
    const top = yOf(Math.max(value, 0));
    const height = Math.abs(yOf(value) - yOf(0));
    return svg('rect', { ...column(step), y: top, height, fill: colour }, svg('title', {}, title));
  };
  const corners = expected.map((value, step) => `${column(step).x + barWidth / 2},${yOf(value)}`);
  const thresholdLines = threshold ? [lineAt(threshold, 'threshold'), lineAt(-threshold, 'threshold')] : [];
  return svg(
    'svg',
    { class: 'series', viewBox: `0 0 ${WIDTH} ${BOTTOM + 16}`, role: 'img', 'aria-label': caption },
    current !== undefined && svg('rect', { class: 'current', ...column(current), y: 0, height: BOTTOM + 3 }),
    ...bars.map(barOf),
    lineAt(0, 'axis'),
    ...thresholdLines,
    corners.length > 0 && svg('polyline', { class: 'expected', points: corners.join(' ') }),
    ...axisLabels(low, high, names, unit),
  );
}

function axisLabels(low: number, high: number, names: string[], unit: string): Element[] {
  const text = (x: number, y: number, anchor: string, label: string) =>
    svg('text', { x, y, 'text-anchor': anchor }, label);
  return [
    text(LEFT - 4, TOP + 4, 'end', numberText(Number(high.toPrecision(3)))),
    text(LEFT - 4, (TOP + BOTTOM) / 2 + 4, 'end', unit),
    text(LEFT - 4, BOTTOM + 2, 'end', numberText(Number(low.toPrecision(2)))),
    text(LEFT, BOTTOM + 14, 'start', names[0]),
    text(WIDTH, BOTTOM + 14, 'end', names[names.length - 1]),
  ];
}
