// What the map page is given. Shared by the code that writes it and the code that shows it.

export interface MapPage {
  title: string;
  /** What was read, and with which options. */
  provenance: string;
  basemap?: string;
  layer: ZoneLayer | CellLayer;
}

export interface ZoneLayer {
  kind: 'zones';
  /** By count, descending. Rings are x, y pairs, grouped by polygon. */
  zones: { label: string; count: number; polygons: number[][][] }[];
  /** What was left out to keep the page small. */
  omission?: string;
}

export interface CellLayer {
  kind: 'cells';
  sizeX: number;
  sizeY: number;
  /** What a cell's value is, such as "points". */
  valueName: string;
  /** How significance was decided. */
  method: string;
  /** The least |z| that is significant. Missing if none is. */
  threshold?: number;
  /** The steps that have a cell on the page, in order. */
  steps: string[];
  /** `occupied` is 1 for a place that ever holds a point. */
  places: { x: number[]; y: number[]; occupied: number[] };
  /** Indexes into `places` and `steps`, and the figures. */
  cells: { place: number[]; step: number[]; value: number[]; z: number[]; confidence: number[] };
  /** The table's rows: cells, or places where there are patterns. */
  ranked: number[];
  /** For the first of `places`. */
  patterns?: PlacePattern[];
  omission?: string;
}

export type PlacePattern = [pattern: string, trendZ: number, hotSteps: number, coldSteps: number];
