// A chart of bars, whose values can be read by pointer, by touch and by the arrow keys.

import { html, numberText, svg } from './dom.js';

/** Of the whole chart, and of the plot's lower and left edge. The labels lie outside those. */
const SIZES = { usual: { width: 380, bottom: 72, left: 36 }, small: { width: 185, bottom: 44, left: 26 } };
const TOP = 6;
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
  /** The step that the map shows, which gets a band. */
  current?: number;
  /** A line over the bars, with a value for every step. */
  expected?: number[];
  /** Every so-manyth step is named. Without this, the first and the last are. */
  ticks?: number;
  isSmall?: boolean;
}

export function seriesChart({ bars, names, caption, current, expected = [], ticks, isSmall }: Series): Element {
  const { width, bottom, left } = SIZES[isSmall ? 'small' : 'usual'];
  const values = [...bars.map(({ value }) => value), ...expected];
  const high = values.reduce((most, value) => Math.max(most, value), 1);
  const low = values.reduce((least, value) => Math.min(least, value), 0);
  const stepWidth = (width - left) / names.length;
  const barWidth = Math.max(stepWidth - (stepWidth > WIDEST_WITHOUT_GAP ? 1 : 0), THINNEST_BAR);
  const yOf = (value: number) => TOP + ((high - value) / (high - low)) * (bottom - TOP);
  const xOf = (step: number) => left + step * stepWidth;
  const text = (x: number, y: number, anchor: string, label: string) =>
    svg('text', { x, y, 'text-anchor': anchor }, label);

  const rects = bars.map(({ step, value, colour, title }) => {
    const size = { width: barWidth, height: Math.abs(yOf(value) - yOf(0)) };
    return svg('rect', { x: xOf(step), y: yOf(Math.max(value, 0)), ...size, fill: colour }, svg('title', {}, title));
  });
  const corners = expected.map((value, step) => `${xOf(step) + barWidth / 2},${yOf(value)}`);
  const stepLabels = ticks
    ? names.flatMap((name, step) =>
        step % ticks === 0 ? text(xOf(step) + barWidth / 2, bottom + 11, 'middle', name) : [],
      )
    : [text(left, bottom + 11, 'start', names[0]), text(width, bottom + 11, 'end', names[names.length - 1])];
  const plot = svg(
    'svg',
    {
      viewBox: `0 0 ${width} ${bottom + 14}`,
      tabindex: 0,
      role: 'img',
      'aria-label': `${caption} The arrow keys read the bars.`,
    },
    current !== undefined &&
      svg('rect', { class: 'current', x: xOf(current), width: barWidth, y: 0, height: bottom + 3 }),
    ...rects,
    svg('line', { x1: left, x2: width, y1: yOf(0), y2: yOf(0) }),
    corners.length > 0 && svg('polyline', { class: 'expected', points: corners.join(' ') }),
    text(left - 3, TOP + 4, 'end', numberText(Number(high.toPrecision(3)))),
    text(left - 3, bottom + 2, 'end', numberText(Number(low.toPrecision(2)))),
    ...stepLabels,
  );

  const readout = html('p', { class: 'hint', 'aria-live': 'polite' }, caption);
  let read = -1;
  const readBar = (bar: number) => {
    rects[read]?.classList.remove('read');
    read = bar;
    rects[read]?.classList.add('read');
    readout.textContent = bars[read]?.title ?? caption;
  };
  const readUnder = ({ clientX }: PointerEvent) => {
    const box = plot.getBoundingClientRect();
    const step = Math.floor((((clientX - box.left) / box.width) * width - left) / stepWidth);
    readBar(bars.findIndex((bar) => bar.step === step));
  };
  for (const type of ['pointerdown', 'pointermove'] as const) plot.addEventListener(type, readUnder);
  plot.addEventListener('blur', () => readBar(-1));
  plot.addEventListener('keydown', (event) => {
    const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!move) return;
    event.preventDefault();
    readBar(Math.max(0, Math.min(bars.length - 1, read + move)));
  });
  return html('div', { class: isSmall ? 'cycle' : 'series' }, plot, readout);
}
