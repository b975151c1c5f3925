// What is shown of cells: their colours, figures, series and table rows.

import type { PlacePattern } from '../data.js';
import type { CellModel } from './cell-model.js';
import type { Paint } from './cell-tiles.js';
import { FAINT, MUTED, patternColour, patternMeaning, type Scale, scoreScale } from './colours.js';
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
    const onlyDates = steps.every((name) => !name.includes('T') || name.endsWith('T00:00'));
    this.stepNames = steps.map((name) => (onlyDates ? name.replace('T00:00', '') : name.replace('T', ' ')));
    const significant = cells.z.filter((_, cell) => cells.confidence[cell] !== 0);
    const lowest = significant.reduce((least, z) => Math.min(least, z), 0);
    const highest = significant.reduce((most, z) => Math.max(most, z), 0);
    this.scale = scoreScale(threshold, lowest, highest);
  }

  paint(view: View): Paint {
    const { places, cells, patterns = [] } = this.model.layer;
    // The greys come first, so that the colours are drawn over them.
    const paint: Paint = new Map([
      [FAINT, []],
      [MUTED, []],
    ]);
    const add = (colour: string, place: number) => {
      const sameColour = paint.get(colour);
      if (sameColour) sameColour.push(place);
      else paint.set(colour, [place]);
    };
    const background = view === undefined ? MUTED : FAINT;
    for (const [place, occupied] of places.occupied.entries()) {
      if (occupied) add(background, place);
    }
    if (view === undefined) {
      for (const [place, [pattern]] of patterns.entries()) add(patternColour(pattern), place);
    } else {
      const shown = this.model.byStep[view].filter((cell) => cells.confidence[cell] !== 0 || cells.value[cell] !== 0);
      for (const cell of shown) add(this.#colourOf(cell), cells.place[cell]);
    }
    return paint;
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
    const { cells, valueName, omission } = this.model.layer;
    const cell = this.model.cellOf(place, step);
    const when = this.stepNames[step] ? [['When', this.stepNames[step]]] : [];
    if (cell === undefined) return [...when, ['Score', omission ? 'near average' : 'none: no points']];
    return [
      ...when,
      [valueName, numberText(cells.value[cell])],
      ['Score z', numberText(cells.z[cell])],
      ['Verdict', verdictOf(cells.confidence[cell])],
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
        z,
        colour: this.#colourOf(cell),
        title: `${this.stepNames[step]}: z ${z}, ${valueName} ${numberText(cells.value[cell])}`,
      };
    });
    return seriesChart(bars, this.stepNames, view, threshold);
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
    return { headings: ['Lat, lon', 'Pattern', 'Steps', 'Trend'], rows };
  }

  #cellTable(): TableContent {
    const { cells, ranked, valueName } = this.model.layer;
    const rows = ranked.map((cell) => [
      withSwatch(this.#colourOf(cell), this.#placeName(cells.place[cell])),
      this.stepNames[cells.step[cell]],
      numberText(cells.value[cell]),
      cells.z[cell].toFixed(1),
    ]);
    return { headings: ['Lat, lon', this.stepNames[0] ? 'When' : '', valueName, 'z'], rows };
  }

  #colourOf(cell: number): string {
    const { z, confidence } = this.model.layer.cells;
    return confidence[cell] ? this.scale.colourOf(z[cell]) : MUTED;
  }

  /** Latitude first, as a web map's search box takes it. */
  #placeName(place: number): string {
    const { lat, lng } = this.model.boundsOf(place).getCenter();
    // The tolerance keeps a size such as 0.01 from gaining a decimal through rounding.
    const sizeDecimals = Math.ceil(-Math.log10(this.model.layer.sizeY) - 1e-6);
    const decimals = Math.max(1, sizeDecimals + 1);
    return `${lat.toFixed(decimals)}, ${lng.toFixed(decimals)}`;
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
