// What is shown of cells: their colours, figures, series and table rows.

import { durationOf, type PlacePattern } from '../data.js';
import { type CellModel, LEAST_UNTESTED_Z } from './cell-model.js';
import {
  FAINT,
  MUTED,
  patternColour,
  patternMeaning,
  patternName,
  type Scale,
  scoreScale,
  TREND_MARKS,
} from './colours.js';
import { figures, html, numberText, swatch } from './dom.js';
import type { Geometry } from './geometry.js';
import type { Labels } from './labels.js';
import { seriesChart } from './series-chart.js';
import { type Viewport, wrapped } from './viewport.js';

/** A step, or with `undefined` the patterns, which sum all steps up. */
export type View = number | undefined;

/** A reader who knows z would take this for significant. */
const UNTESTED_HIGH_Z = 4;

interface TableContent {
  headings: string[];
  numericColumns: number;
  rows: (Node | string)[][];
}

export class CellContent {
  readonly stepNames: string[];
  readonly scale: Scale;

  constructor(private readonly model: CellModel) {
    const { steps, cells, threshold } = model.layer;
    this.stepNames = steps;
    const significant = cells.z.filter((_, cell) => model.standsOut(cell));
    const lowest = significant.reduce((least, z) => Math.min(least, z), 0);
    const highest = significant.reduce((most, z) => Math.max(most, z), 0);
    this.scale = scoreScale(
      cells.confidence ? threshold : LEAST_UNTESTED_Z,
      lowest,
      highest,
      Boolean(cells.confidence),
    );
  }

  figures(place: number, view: View): HTMLElement {
    const pairs = view === undefined ? this.#patternFigures(place) : this.#stepFigures(place, view);
    return figures(this.#placeName(place), pairs);
  }

  #patternFigures(place: number): string[][] {
    const { patterns, stepLength } = this.model.layer;
    const placePattern = patterns?.[place] ?? ['none', 'steady', 0, 0];
    const [pattern, trend, hotSteps, coldSteps] = placePattern;
    const lasting = (heat: string, steps: number) =>
      steps > 0 ? [[heat, `for ${durationOf(steps, stepLength)} in all`]] : [];
    return [
      ['Trend', `${TREND_MARKS[trend]} ${trend}`],
      [
        'Pattern',
        pattern === 'none' ? 'neither hot nor cold in any lasting way' : `${pattern}: ${patternMeaning(placePattern)}`,
      ],
      ...lasting('Hot', hotSteps),
      ...lasting('Cold', coldSteps),
    ];
  }

  #stepFigures(place: number, step: number): string[][] {
    const { cells, valueName, isCut, mean } = this.model.layer;
    const cell = this.model.cellOf(place, step);
    const when = this.stepNames[step] ? [['When', this.stepNames[step]]] : [];
    if (cell === undefined) return [...when, ['Score', isCut ? 'near average' : 'none: no points']];
    const weight = cells.weight[cell];
    const expected = mean * weight;
    const average = numberText(expected < 10 ? expected : Math.round(expected));
    const isBorrowed = cells.z[cell] > 0 && this.model.standsOut(cell) && cells.value[cell] <= mean;
    const why = isBorrowed ? [['Why hot', 'It has few points or none itself, but its neighbours have many.']] : [];
    if (cells.confidence && !cells.confidence[cell] && cells.z[cell] > UNTESTED_HIGH_Z)
      why.push(['Why not', 'Where points are rare, one full cell gives a high z. A hot spot takes several.']);
    const verdict = cells.confidence ? `: ${verdictOf(cells.confidence[cell])}` : '';
    return [
      ...when,
      [valueName, numberText(cells.value[cell])],
      ['Its block', `${numberText(cells.sum[cell])} where ${average} were expected`],
      ['Block size', this.#blockSize(place, weight)],
      ['Score z', `${numberText(cells.z[cell])}${verdict}`],
      ...why,
    ];
  }

  #blockSize(place: number, weight: number): string {
    const { blocks, places, cells, stepLength } = this.model.layer;
    const counted = (count: number, noun: string) => `${numberText(count)} ${noun}${count === 1 ? '' : 's'}`;
    const isGrid = places.kind === 'grid';
    const members = (blocks[place]?.length ?? 0) / (isGrid ? 2 : 1);
    // Untested scores may count only the block's occupied cells.
    if (!cells.confidence || !Number.isInteger(weight / members)) return counted(weight, 'cell');
    const inSpace = `${counted(members, isGrid ? 'cell' : 'zone')} (dashed)`;
    return weight === members ? inSpace : `${inSpace} over ${durationOf(weight / members, stepLength)}`;
  }

  series(place: number, view: View): Element | undefined {
    const { cells, valueName } = this.model.layer;
    if (this.stepNames.length < 2) return undefined;
    const bars = this.model.seriesOf(place).map((cell) => {
      const step = cells.step[cell];
      const z = cells.z[cell];
      return {
        step,
        value: z,
        colour: this.colourOf(cell),
        title: `${this.stepNames[step]}: z ${z}, ${valueName} ${numberText(cells.value[cell])}`,
      };
    });
    return seriesChart({ bars, names: this.stepNames, caption: 'The score z over time', current: view });
  }

  table(): TableContent {
    const { patterns } = this.model.layer;
    return patterns ? this.#patternTable(patterns) : this.#cellTable();
  }

  #patternTable(patterns: PlacePattern[]): TableContent {
    const { ranked, stepLength } = this.model.layer;
    const rowNames = this.#rowNames(ranked);
    const rows = ranked.map((place, row) => {
      const [pattern, trend, hotSteps, coldSteps] = patterns[place];
      const lasted = durationOf(pattern.endsWith('hot') ? hotSteps : coldSteps, stepLength);
      const name = html('span', {}, patternName(patterns[place]), pattern !== 'none' && html('small', {}, lasted));
      return [rowNames[row], withSwatch(patternColour(patterns[place]), name), `${TREND_MARKS[trend]} ${trend}`];
    });
    return { headings: ['Place', 'Pattern', 'Trend'], numericColumns: 1, rows };
  }

  #cellTable(): TableContent {
    const { cells, ranked, valueName } = this.model.layer;
    const rowNames = this.#rowNames(ranked.map((cell) => cells.place[cell]));
    const rows = ranked.map((cell, row) => [
      withSwatch(this.colourOf(cell), rowNames[row]),
      this.stepNames[cells.step[cell]],
      numberText(cells.value[cell]),
      cells.z[cell].toFixed(2),
    ]);
    return { headings: ['Place', this.stepNames[0] ? 'When' : '', valueName, 'z'], numericColumns: 2, rows };
  }

  colourOf(cell: number): string {
    return this.model.standsOut(cell) ? this.scale.colourOf(this.model.layer.cells.z[cell]) : MUTED;
  }

  /** Cells that are near the same town are told apart by their positions. */
  #rowNames(places: number[]): HTMLElement[] {
    const names = places.map((place) => this.#placeName(place));
    return names.map((name, row) => {
      const isShared = names.indexOf(name) !== names.lastIndexOf(name);
      return html('span', {}, name, isShared && html('small', {}, this.#positionOf(places[row])));
    });
  }

  #placeName(place: number): string {
    return this.model.layer.names[place] || this.#positionOf(place);
  }

  /** Latitude first, as a web map's search box takes it. */
  #positionOf(place: number): string {
    const [lon, lat] = this.model.geometry.centreOf(place);
    return [lat, wrapped(lon)].map((degrees) => Number(degrees.toFixed(4))).join(', ');
  }
}

/** A confidence is negative for a cold cell. */
function verdictOf(confidence: number): string {
  if (!confidence) return 'not significant';
  const heat = confidence > 0 ? 'hot' : 'cold';
  return `${heat}, ${Math.abs(confidence)}% confidence`;
}

function withSwatch(colour: string, text: Node | string): HTMLElement {
  return html('span', { class: 'label' }, swatch(colour), text);
}

// The colour of each place in a view, and how it is drawn.

/** However far out the map is zoomed, a place is drawn this large. */
const LEAST_PIXELS = { grey: 4, coloured: 7, marked: 10 };
const PLACES_KEPT_CLEAR = 20;

/** Places to fill, by colour, in the order of drawing. */
export type Paint = Map<string, number[]>;

export function paintOf({ layer, byStep }: CellModel, content: CellContent, view: View): Paint {
  const { occupied, cells, patterns = [], places } = layer;
  const colours = occupied.map((isOccupied): string | undefined => {
    if (isOccupied) return view === undefined ? MUTED : FAINT;
    return places.kind === 'zones' ? FAINT : undefined;
  });
  // The greys come first, and the strongest colours last.
  const paint: Paint = new Map([FAINT, MUTED].map((grey) => [grey, []]));
  const colour = (place: number, value: string) => {
    colours[place] = value;
    if (!paint.has(value)) paint.set(value, []);
  };
  if (view === undefined) {
    for (const [place, pattern] of [...patterns.entries()].reverse()) colour(place, patternColour(pattern));
  } else {
    for (const cell of byStep[view] ?? []) {
      if (cells.value[cell] !== 0 || content.colourOf(cell) !== MUTED)
        colour(cells.place[cell], content.colourOf(cell));
    }
  }
  for (const [place, value] of colours.entries()) if (value) paint.get(value)?.push(place);
  return paint;
}

/** Keeps the names of towns off the strongest colours. */
export function reserveStrongest(viewport: Viewport, labels: Labels, geometry: Geometry, paint: Paint): void {
  const coloured = [...paint].flatMap(([colour, places]) => (isGrey(colour) ? [] : places));
  for (const place of coloured.slice(-PLACES_KEPT_CLEAR)) {
    const [lon, lat] = geometry.centreOf(place);
    labels.reserve([viewport.x(lon), viewport.y(lat), viewport.x(lon), viewport.y(lat)]);
  }
}

function isGrey(colour: string): boolean {
  return colour === FAINT || colour === MUTED;
}

/** Trends differ by more than colour, wherever a place is large enough for a mark. */
export function markTrends(viewport: Viewport, labels: Labels, { layer, geometry }: CellModel): void {
  for (const [place, [, trend]] of (layer.patterns ?? []).entries()) {
    const box = geometry.boxOf(place);
    const width = viewport.x(box[2]) - viewport.x(box[0]);
    if (trend === 'steady' || width < LEAST_PIXELS.marked || !viewport.meets(box)) continue;
    const [lon, lat] = geometry.centreOf(place);
    labels.write(TREND_MARKS[trend], viewport.x(lon), viewport.y(lat), { size: 8, colour: '#1d2127', spacing: 0 });
  }
}

export function drawPaint(viewport: Viewport, geometry: Geometry, paint: Paint): void {
  for (const [colour, places] of paint) {
    geometry.fill(viewport, places, colour, isGrey(colour) ? LEAST_PIXELS.grey : LEAST_PIXELS.coloured);
  }
}
