// What the map page is given. Shared by the code that writes it and the code that shows it.

/** West, south, east and north. Across the antimeridian, east is over 180. */
export type Box = [west: number, south: number, east: number, north: number];
/** Pairs of longitude and latitude. */
export type Line = number[];
/** Rings, outlines and holes alike. */
export type Shape = Line[];

/** What a task puts on the map. */
export interface MapContent {
  title: string;
  /** The finding, in a sentence. */
  headline: string;
  /** What was counted, and over which dates. */
  counted: string;
  /** What a reader has to know, such as what was left out to keep the page small. */
  notes: string[];
  /** What the page opens on. */
  view: Box;
  /** What a reader is likely to zoom to. */
  closeUps?: Box[];
  layer: ZoneLayer | CellLayer | FindingLayer;
}

export interface MapPage extends MapContent {
  /** What was read, and with which options. */
  provenance: string;
  warnings: string[];
  basemap?: string;
  overlay?: Overlay;
  backdrop: Backdrop;
}

export interface Overlay {
  labels: string[];
  shapes: Shape[];
}

export interface Backdrop {
  /** From the whole world to the view's surroundings. */
  sheets: Sheet[];
  /** The largest first. */
  towns: [name: string, lon: number, lat: number, population: number][];
}

export interface Sheet {
  box: Box;
  /** How far a coast may be from the truth, in degrees. */
  error: number;
  /** Land runs counter-clockwise, and lakes clockwise. */
  coasts: Line[];
  borders: Line[];
}

export type PlaceShapes = GridShapes | { kind: 'zones'; shapes: Shape[] };

export interface GridShapes {
  kind: 'grid';
  sizeX: number;
  sizeY: number;
  x: number[];
  y: number[];
}

/** Zones by count, descending. */
export interface ZoneLayer {
  kind: 'zones';
  labels: string[];
  counts: number[];
  shapes: Shape[];
}

export interface CellLayer {
  kind: 'cells';
  /** What a cell's value is, such as "points". */
  valueName: string;
  /** How significance was decided. */
  method: string;
  /** No smaller |z| is significant, though a greater one need not be. Missing if none is. */
  threshold?: number;
  /** Of all cells: a block is expected to hold this for each cell that it has. */
  mean: number;
  /** Whether some scored cells are not on the page. */
  isCut: boolean;
  /** The steps that have a cell on the page, in order. */
  steps: string[];
  stepLength: StepLength;
  places: PlaceShapes;
  /** 1 for a place that ever holds a point. */
  occupied: number[];
  /** For the first of `places`. */
  names: string[];
  /** For the first of `places`: a zone's block as places, a cell's as pairs of steps to the east and north. */
  blocks: number[][];
  cells: Cells;
  /** The table's rows: cells, or places where there are patterns. */
  ranked: number[];
  /** For the first of `places`. */
  patterns?: PlacePattern[];
}

export interface Cells {
  /** Indexes into the layer's `places` and `steps`. */
  place: number[];
  step: number[];
  value: number[];
  z: number[];
  /** Of the cell's block: its values added up, and how many cells it has. */
  sum: number[];
  weight: number[];
  /** Missing where the scores are not fit to be tested. */
  confidence?: number[];
}

/** A place without a pattern is there for its trend alone. */
export type PlacePattern = [pattern: string, trend: Trend, hotSteps: number, coldSteps: number];

export type Trend = 'rising' | 'falling' | 'steady';

export type StepLength = [count: number, unit: string];

/** Such as "12 years". */
export function durationOf(steps: number, [count, unit]: StepLength): string {
  const length = steps * count;
  if (unit === 'month' && length > 0 && length % 12 === 0) return durationOf(length / 12, [1, 'year']);
  return `${length} ${unit}${length === 1 ? '' : 's'}`;
}

/** Numbered findings, over the data itself. */
export interface FindingLayer {
  kind: 'findings';
  /** What a finding is called, and what the dots and the places' values count. */
  nouns: { finding: string; dots: string; values: string };
  /** Of the table, after the name. */
  headings: string[];
  /** The names of the steps of the findings' series. */
  steps: string[];
  dots?: Dots;
  /** The findings' own cells, or all zones. */
  places: PlaceShapes;
  values: number[];
  findings: Finding[];
}

/** The data's sums on a fine grid of squares, by x and then y. Each `x` and `y` is the step from the one before. */
export interface Dots {
  size: number;
  x: number[];
  y: number[];
  values: number[];
}

export interface Finding {
  name: string;
  /** Where, what and when, in a few words. */
  gist: string;
  centre: [lon: number, lat: number];
  /** Its ground is either these, which are indexes into the layer's `places`, or a circle. */
  members: number[];
  circle?: Line;
  isDoubtful?: boolean;
  trend?: Exclude<Trend, 'steady'>;
  row: string[];
  /** Pairs of a name and a value. */
  figures: string[][];
  /** To be compared as bars. The last is the one that was observed. */
  amounts?: [name: string, value: number][];
  series?: Series;
  /** Its rows by the hour, and on an average day from Monday on, where those are known. */
  hours?: number[];
  weekdays?: number[];
  /** Its busiest addresses. */
  addresses: [address: string, lon: number, lat: number][];
}

/** From the layer's step `start` on. `marked` are the first and last step of an outbreak. */
export interface Series {
  names: { observed: string; expected: string };
  start: number;
  observed: number[];
  expected: number[];
  marked?: [first: number, last: number];
}
