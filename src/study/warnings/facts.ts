import type { Coverage } from '../../analysis/cube/binning.js';
import type { BlockSizes } from '../../analysis/cube/blocks.js';
import type { Cube } from '../../analysis/cube/cube.js';
import type { Period } from '../../analysis/cube/period.js';
import type { StudyDesign } from '../design.js';
import type { StudyOptions } from '../options.js';

/** What the warnings go by. */
export interface StudyFacts {
  options: StudyOptions;
  design: StudyDesign;
  cube: Cube;
  blockSizes: BlockSizes;
  coverage: Coverage;
  /** Missing where all is one step. */
  period?: Period;
  /** Whether the input is zones with a value each, and so has no points to speak of. */
  isPolygonLayer?: boolean;
}

/** Whether a cell's value is its number of points. */
export function countsPoints({ weight, per }: StudyOptions): boolean {
  return weight === undefined && per === undefined;
}
