// The data itself, as fine as a page has room for. A city's points trace its streets.

import { type CellSums, mergeCellSums, overAllSteps } from '../../analysis/cube/cell-sums.js';
import { cellsOverlapping, type Grid } from '../../analysis/cube/grid.js';
import type { Point } from '../../analysis/geometry/geometry.js';
import { evenlySpaced } from '../../analysis/statistics/summaries.js';
import { BINS_PER_DEGREE } from '../../analysis/survey/survey.js';
import type { Times } from '../../engine/counters/findings.js';
import type { Context } from '../../study/context.js';
import { periodOf } from '../../study/period.js';
import type { Summed } from '../../study/sums.js';
import type { Dots } from './data.js';

/** About a metre. */
const FINEST = 2 ** -17;
const MOST_IN_VIEW_SAMPLE = 50_000;

/** `some` are spread evenly over them. Nothing, where the rows have no positions. It takes a further reading. */
export async function dotsOf(
  context: Context,
  { source, survey }: Summed,
  periods: (Times | undefined)[] = [source?.times],
): Promise<{ dots: Dots; some: Point[] } | undefined> {
  if (!source || source.points.rules.zoneIds) return undefined;
  const { points, bounds } = source;
  // A survey's bins are as fine as they can be while they are few. A page has room for four times as many.
  const { shift } = survey?.bins.counts.length ? survey : await context.inTurn(points.survey({ bounds }));
  const size = Math.max(FINEST, 2 ** (shift - 1) / BINS_PER_DEGREE);
  const space: Grid = {
    kind: 'grid',
    sizeX: size,
    sizeY: size,
    nudge: 0,
    box: bounds && cellsOverlapping(bounds, size, size),
  };

  const parts: CellSums[] = [];
  for (const times of periods) {
    const time = times ? periodOf('none', times) : 'none';
    parts.push((await context.inTurn(points.sumCells({ space, time }))).sums);
  }
  const sums = mergeCellSums(parts);
  const totals = overAllSteps(sums).values;
  const filled = [...totals.keys()].filter((dot) => totals[dot] > 0);
  const stepsOf = (cells: Int32Array) => filled.map((dot, at) => cells[dot] - (cells[filled[at - 1]] ?? 0));
  const positionOf = (dot: number): Point => [(sums.x[dot] + 0.5) * size, (sums.y[dot] + 0.5) * size];
  return {
    dots: {
      size,
      x: stepsOf(sums.x),
      y: stepsOf(sums.y),
      values: filled.map((dot) => Number(totals[dot].toPrecision(2))),
    },
    some: evenlySpaced(filled.length, MOST_IN_VIEW_SAMPLE).map((at) => positionOf(filled[at])),
  };
}
