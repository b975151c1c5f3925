// What is shown of cells: their colours, figures, series and table rows.

import type { PlacePattern } from '../data.js';
import { wrapped } from './canvas/backdrop.js';
import { type CellModel, LEAST_UNTESTED_Z } from './cell-model.js';
import { MUTED, patternColour, patternMeaning, type Scale, scoreScale } from './colours.js';
import { figures, html, numberText, swatch } from './dom.js';
import { seriesChart } from './series-chart.js';

/** A step, or with `undefined` the patterns, which sum all steps up. */
export type View = number | undefined;

interface TableContent {
  headings: string[];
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
    const placePattern = this.model.layer.patterns?.[place];
    if (!placePattern) return [['Pattern', 'none']];
    const [pattern, trendZ, hotSteps, coldSteps] = placePattern;
    return [
      ['Pattern', pattern],
      ['Meaning', patternMeaning(pattern)],
      ['Steps', `${hotSteps} hot, ${coldSteps} cold`],
      ['Trend z', numberText(trendZ)],
    ];
  }

  #stepFigures(place: number, step: number): string[][] {
    const { cells, valueName, isCut, mean } = this.model.layer;
    const cell = this.model.cellOf(place, step);
    const when = this.stepNames[step] ? [['When', this.stepNames[step]]] : [];
    if (cell === undefined) return [...when, ['Score', isCut ? 'near average' : 'none: no points']];
    const weight = cells.weight[cell];
    const size = `${numberText(weight)} ${weight === 1 ? 'cell' : 'cells'}`;
    const verdict = cells.confidence ? `: ${verdictOf(cells.confidence[cell])}` : '';
    return [
      ...when,
      [valueName, numberText(cells.value[cell])],
      ['Its block', `${numberText(cells.sum[cell])} in ${size}, where ${numberText(mean * weight)} were expected`],
      ['Score z', `${numberText(cells.z[cell])}${verdict}`],
    ];
  }

  series(place: number, view: View): Element | undefined {
    const { cells, threshold, valueName } = this.model.layer;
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
    return seriesChart({ bars, names: this.stepNames, caption: 'z at each step', unit: 'z', current: view, threshold });
  }

  table(): TableContent {
    const { patterns } = this.model.layer;
    return patterns ? this.#patternTable(patterns) : this.#cellTable();
  }

  #patternTable(patterns: PlacePattern[]): TableContent {
    const rows = this.model.layer.ranked.map((place) => {
      const [pattern, trendZ, hotSteps, coldSteps] = patterns[place];
      const steps = pattern.endsWith('hot') ? hotSteps : coldSteps;
      return [this.#placeName(place), withSwatch(patternColour(pattern), pattern), String(steps), trendZ.toFixed(1)];
    });
    return { headings: ['Place', 'Pattern', 'Steps', 'Trend'], rows };
  }

  #cellTable(): TableContent {
    const { cells, ranked, valueName } = this.model.layer;
    const rows = ranked.map((cell) => [
      withSwatch(this.colourOf(cell), this.#placeName(cells.place[cell])),
      this.stepNames[cells.step[cell]],
      numberText(cells.value[cell]),
      cells.z[cell].toFixed(1),
    ]);
    return { headings: ['Place', this.stepNames[0] ? 'When' : '', valueName, 'z'], rows };
  }

  colourOf(cell: number): string {
    return this.model.standsOut(cell) ? this.scale.colourOf(this.model.layer.cells.z[cell]) : MUTED;
  }

  /** Without a name, latitude first, as a web map's search box takes it. */
  #placeName(place: number): string {
    const [lon, lat] = this.model.geometry.centreOf(place);
    return this.model.layer.names[place] || [lat, wrapped(lon)].map((each) => Number(each.toFixed(4))).join(', ');
  }
}

/** A confidence is negative for a cold cell. */
function verdictOf(confidence: number): string {
  if (!confidence) return 'not significant';
  const heat = confidence > 0 ? 'hot' : 'cold';
  return `${heat}, ${Math.abs(confidence)}% confidence`;
}

function withSwatch(colour: string, text: string): HTMLElement {
  return html('span', { class: 'label' }, swatch(colour), text);
}
