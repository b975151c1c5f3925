import { numberText, svg } from './dom.js';

const WIDTH = 340;
const [TOP, BOTTOM, LEFT] = [8, 88, 36];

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
  const width = (WIDTH - LEFT) / names.length;
  const y = (z: number) => TOP + ((high - z) / (high - low)) * (BOTTOM - TOP);
  const rule = (z: number, kind: string) =>
    z >= low && svg('line', { class: kind, x1: LEFT, x2: WIDTH, y1: y(z), y2: y(z) });
  const text = (x: number, at: number, anchor: string, label: string) =>
    svg('text', { x, y: at, 'text-anchor': anchor }, label);
  const column = (step: number) => ({ x: LEFT + step * width, width: Math.max(width > 4 ? width - 1 : width, 0.8) });
  return svg(
    'svg',
    { class: 'series', viewBox: `0 0 ${WIDTH} ${BOTTOM + 16}`, role: 'img', 'aria-label': 'z at each step' },
    current !== undefined && svg('rect', { class: 'current', ...column(current), y: 0, height: BOTTOM + 3 }),
    ...bars.map(({ step, z, colour, title }) =>
      svg(
        'rect',
        { ...column(step), y: y(Math.max(z, 0)), height: Math.abs(y(z) - y(0)), fill: colour },
        svg('title', {}, title),
      ),
    ),
    rule(0, 'axis'),
    ...(threshold ? [rule(threshold, 'threshold'), rule(-threshold, 'threshold')] : []),
    text(LEFT - 4, TOP + 4, 'end', numberText(Number(high.toPrecision(3)))),
    text(LEFT - 4, (TOP + BOTTOM) / 2 + 4, 'end', 'z'),
    text(LEFT - 4, BOTTOM + 2, 'end', numberText(Number(low.toPrecision(2)))),
    text(LEFT, BOTTOM + 14, 'start', names[0]),
    text(WIDTH, BOTTOM + 14, 'end', names[names.length - 1]),
  );
}
