// What is shown of cells: their colours, figures, series and table rows.

import type { CellModel } from './cell-model.js';
import type { Paint } from './cell-tiles.js';
import { FAINT, MUTED, patternColour, patternMeaning, type Scale, scoreScale } from './colours.js';
import { figures, html, numberText, swatch } from './dom.js';
import { seriesChart } from './series-chart.js';

/** A step, or with `undefined` the patterns, which sum all steps up. */
export type View = number | undefined;

export class CellContent {
  readonly stepNames: string[];
  readonly scale: Scale;

  constructor(private readonly model: CellModel) {
    const { steps, cells, threshold } = model.layer;
    const onlyDates = steps.every((name) => !name.includes('T') || name.endsWith('T00:00'));
    this.stepNames = steps.map((name) => (onlyDates ? name.replace('T00:00', '') : name.replace('T', ' ')));
    const significant = cells.z.filter((_, cell) => cells.confidence[cell] !== 0);
    const [lowest, highest] = [Math.min, Math.max].map((pick) => significant.reduce((a, b) => pick(a, b), 0));
    this.scale = scoreScale(threshold, lowest, highest);
  }

  paint(view: View): Paint {
    const { places, cells, patterns = [] } = this.model.layer;
    const paint: Paint = new Map([
      [FAINT, []],
      [MUTED, []],
    ]);
    const add = (colour: string, place: number) => paint.get(colour)?.push(place) ?? paint.set(colour, [place]);
    for (const [place, occupied] of places.occupied.entries())
      if (occupied) add(view === undefined ? MUTED : FAINT, place);
    if (view === undefined) for (const [place, [pattern]] of patterns.entries()) add(patternColour(pattern), place);
    else {
      const shown = this.model.byStep[view].filter((cell) => cells.confidence[cell] !== 0 || cells.value[cell] !== 0);
      for (const cell of shown) add(this.#colourOf(cell), cells.place[cell]);
    }
    return paint;
  }

  figures(place: number, view: View): HTMLElement {
    const { cells, patterns, valueName } = this.model.layer;
    const heading = this.#placeName(place);
    if (view === undefined) {
      if (!patterns?.[place]) return figures(heading, [['Pattern', 'none']]);
      const [pattern, trendZ, hotSteps, coldSteps] = patterns[place];
      const steps = `${hotSteps} hot, ${coldSteps} cold`;
      return figures(heading, [
        ['Pattern', pattern],
        ['Meaning', patternMeaning(pattern)],
        ['Steps', steps],
        ['Trend z', numberText(trendZ)],
      ]);
    }
    const cell = this.model.cellOf(place, view);
    const when = this.stepNames[view] ? [['When', this.stepNames[view]]] : [];
    if (cell === undefined)
      return figures(heading, [...when, ['Score', this.model.layer.omission ? 'near average' : 'none: no points']]);
    const confidence = cells.confidence[cell];
    const verdict = confidence
      ? `${confidence > 0 ? 'hot' : 'cold'}, ${Math.abs(confidence)}% confidence`
      : 'not significant';
    return figures(heading, [
      ...when,
      [valueName, numberText(cells.value[cell])],
      ['Score z', numberText(cells.z[cell])],
      ['Verdict', verdict],
    ]);
  }

  series(place: number, view: View): Element | undefined {
    const { cells, threshold, valueName } = this.model.layer;
    if (this.stepNames.length < 2) return undefined;
    const bars = this.model.seriesOf(place).map((cell) => {
      const [step, z] = [cells.step[cell], cells.z[cell]];
      return {
        step,
        z,
        colour: this.#colourOf(cell),
        title: `${this.stepNames[step]}: z ${z}, ${valueName} ${numberText(cells.value[cell])}`,
      };
    });
    return seriesChart(bars, this.stepNames, view, threshold);
  }

  table(): { headings: string[]; rows: (Node | string)[][] } {
    const { cells, ranked, patterns, valueName } = this.model.layer;
    const marked = (colour: string, text: string) => html('span', { class: 'label' }, swatch(colour), text);
    if (patterns) {
      const rows = ranked.map((place) => {
        const [pattern, trendZ, hotSteps, coldSteps] = patterns[place];
        return [
          this.#placeName(place),
          marked(patternColour(pattern), pattern),
          String(pattern.endsWith('hot') ? hotSteps : coldSteps),
          trendZ.toFixed(1),
        ];
      });
      return { headings: ['Lat, lon', 'Pattern', 'Steps', 'Trend'], rows };
    }
    const rows = ranked.map((cell) => [
      marked(this.#colourOf(cell), this.#placeName(cells.place[cell])),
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
    const decimals = Math.max(1, Math.ceil(-Math.log10(this.model.layer.sizeY) - 1e-6) + 1);
    return `${lat.toFixed(decimals)}, ${lng.toFixed(decimals)}`;
  }
}
