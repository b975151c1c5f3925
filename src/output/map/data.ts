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
  /** What a reader has to know, such as what was left out to keep the page small. */
  notes: string[];
  /** What the page opens on. */
  view: Box;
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
  /** The least |z| that is significant. Missing if none is. */
  threshold?: number;
  /** Of all cells: a block is expected to hold this for each cell that it has. */
  mean: number;
  /** Whether some scored cells are not on the page. */
  isCut: boolean;
  /** The steps that have a cell on the page, in order. */
  steps: string[];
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

export type PlacePattern = [pattern: string, trendZ: number, hotSteps: number, coldSteps: number];

/** Numbered areas or outbreaks, over the places that hold points. */
export interface FindingLayer {
  kind: 'findings';
  /** For the legend: a finding, one that chance could explain, and the shading of the places. */
  legend: { found: string; doubtful?: string; values: string };
  /** For the chart: its bars and its line. */
  chart: { observed: string; expected: string };
  /** Of the table, after the name. The last two are of numbers. */
  headings: string[];
  steps: string[];
  places: PlaceShapes;
  values: number[];
  findings: Finding[];
}

export interface Finding {
  name: string;
  centre: [lon: number, lat: number];
  /** Indexes into the layer's `places`. */
  members: number[];
  circle?: Line;
  isDoubtful?: boolean;
  row: string[];
  /** Pairs of a name and a value. */
  figures: string[][];
  /** From the layer's step `start` on. `marked` are the first and last step of an outbreak. */
  series: { start: number; observed: number[]; expected: number[]; marked?: [first: number, last: number] };
}
