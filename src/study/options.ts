import { type Distance, isOnGlobe, type Rectangle } from '../analysis/geometry/geometry.js';
import { usageError } from '../base/errors.js';
import {
  anyText,
  defaulted,
  type GivenKeys,
  oneOf,
  optional,
  orWord,
  type Syntax,
  toggle,
  type ValuesOf,
} from '../base/options.js';
import type { InputOptions } from '../input/columns/columns.js';
import { zoneOptions } from '../input/options.js';
import { cellSize, distance, moment, rectangle, rectangleOrPath, timeStep, wholeNumber } from '../input/syntax.js';

/** Which places are a place's neighbours. */
export type BlockRule = 'queen' | 'rook' | { nearest: number } | { withinKm: number };

const blockRule: Syntax<BlockRule> = {
  form: 'queen, rook, a number of nearest places (6), or a length with its unit (2km)',
  read(text) {
    const word = oneOf('queen', 'rook').read(text);
    if (word) return word;
    if (/^[1-9]\d{0,5}$/.test(text)) return { nearest: Number(text) };
    const radius = distance.read(text);
    return radius?.metric === 'great circle' ? { withinKm: radius.length } : undefined;
  },
};

export const studyOptions = {
  auto: {
    ...toggle('--auto', 'choose the cell size and the time step from the data, and leave out stray dates'),
    implies: { cellSize: 'auto', timeStep: 'auto' },
  },
  cellSize: defaulted(
    '--cell-size <size>',
    'degrees, a length such as 200m, or auto',
    orWord(cellSize, 'auto'),
    '0.01',
  ),
  timeStep: defaulted('--time-step <step>', 'such as 6h, 1d, 2w or 1mo; none; or auto', orWord(timeStep, 'auto'), '1d'),
  bounds: optional(
    '--bounds <box|file>',
    'the study area, as x1,y1,x2,y2 or polygons (default: the places that hold a point)',
    rectangleOrPath,
  ),
  from: optional('--from <date>', 'where the first step starts, such as 2015-01-01 or -8w', moment),
  to: optional('--to <date>', 'leave out this time and later, such as today', moment),
  weight: optional('--weight <column>', 'sum this column instead of counting', anyText),
  zones: {
    ...optional('--zones <file>', 'take these polygons as the places, instead of cells', anyText),
    excludes: ['cellSize', 'bounds'],
  },
  ...zoneOptions,
  per: optional('--per <property|area>', "divide a zone's value by its population or the like, or by its km²", anyText),
  block: defaulted(
    '--block <rule>',
    'neighbours: queen, rook, how many nearest, or within a length',
    blockRule,
    'queen',
  ),
  fdr: toggle('--no-fdr', 'judge each p alone, without false discovery rate control'),
  classic: toggle('--classic', 'take p from the normal curve and trends from z, as ArcGIS and hotspot 1.0 do'),
};

/** For the tasks that have neither steps nor a study area. */
export const periodAndBoundsOptions = {
  bounds: { ...studyOptions.bounds, help: 'leave out the points outside x1,y1,x2,y2, or outside some polygons' },
  from: { ...studyOptions.from, help: 'leave out what is earlier, such as 2015-01-01 or -8w' },
  to: studyOptions.to,
};

export const blockStepsOption = defaulted(
  '--block-steps <N>',
  'how many steps a block reaches in time',
  wholeNumber(0),
  '1',
);

/** A task has those of them that it can use. */
export interface StudyOptions
  extends Partial<Omit<ValuesOf<typeof studyOptions>, 'cellSize'>>,
    InputOptions,
    GivenKeys {
  /** `none` makes the positions themselves the places. */
  cellSize?: Distance | 'auto' | 'none';
}

export function checkStudyOptions({ bounds, from, to }: StudyOptions): void {
  if (Array.isArray(bounds)) checkBounds(bounds);
  if (from !== undefined && to !== undefined && from >= to) throw usageError('--to must be later than --from');
}

function checkBounds([x1, y1, x2, y2]: Rectangle): void {
  if (!isOnGlobe(x1, y1) || !isOnGlobe(x2, y2)) {
    throw usageError('--bounds is not in degrees', `Write ${rectangle.form}, with longitude as x.`);
  }
  if (x1 === x2 || y1 === y2) throw usageError('--bounds has no area', `Write ${rectangle.form}.`);
}

/** The files that a study reads, for a job to declare. */
export function studyPaths(path: string, { zones, bounds, population }: StudyOptions & { population?: string }) {
  return { pointPaths: [path], localPaths: [zones, bounds, population].filter((each) => typeof each === 'string') };
}

/** Whether `--per` names the places' own area, and not a property. */
export function isPerArea(per: string): boolean {
  return per.toLowerCase() === 'area';
}

/** What places are compared by. */
export function measureOf({ per }: StudyOptions): 'density' | 'rate' {
  return per === undefined || isPerArea(per) ? 'density' : 'rate';
}

/** Whether a cell's value is its number of points. */
export function countsPoints({ weight, per }: StudyOptions): boolean {
  return weight === undefined && per === undefined;
}

/** Blocks that go by distance reach across the antimeridian, and these do not. */
export function goesByTouch(block: BlockRule): boolean {
  return typeof block === 'string';
}
