// Ties the map, the slider and the table of a cell task together.

import L from 'leaflet';
import type { CellLayer } from '../data.js';
import { spanOf } from '../lines.js';
import {
  CellContent,
  drawPaint,
  markTrends,
  type Paint,
  paintOf,
  reserveStrongest,
  type View,
} from './cell-content.js';
import { CellModel } from './cell-model.js';
import { FAINT, patternEntries } from './colours.js';
import { html, streetLink } from './dom.js';
import { latLngsOf } from './geometry.js';
import { RankedTable } from './ranked-table.js';
import type { Shell } from './shell.js';

const OUTLINE = { color: '#111', interactive: false };

export class CellMap {
  readonly #model: CellModel;
  readonly #content: CellContent;
  readonly #slider: TimeSlider;
  readonly #table: RankedTable;
  readonly #patternsButton = html('button', { type: 'button', class: 'patterns' }, 'Patterns');
  readonly #hoverOutline = L.polyline([], { ...OUTLINE, weight: 1.5 });
  readonly #chosenOutline = L.polyline([], { ...OUTLINE, className: 'chosen', weight: 2.5 });
  readonly #blockOutline = L.polyline([], { ...OUTLINE, className: 'block', weight: 1.2, dashArray: '3 4' });
  #paint: Paint = new Map();
  #view: View;
  #hovered: number | undefined;
  #chosen: number | undefined;

  constructor(
    private readonly shell: Shell,
    private readonly layer: CellLayer,
  ) {
    const { cells, patterns, steps } = layer;
    this.#model = new CellModel(layer, shell.geometryOf(layer.places));
    this.#content = new CellContent(this.#model);
    this.#slider = new TimeSlider(this.#content.stepNames, () => this.#show(this.#slider.step));
    this.#slider.step = cells.step[this.#model.firstCell];
    this.#table = this.#createTable();

    this.#patternsButton.addEventListener('click', () => {
      this.#slider.pause();
      this.#show(this.#view === undefined ? this.#slider.step : undefined);
    });
    if (patterns) shell.controls.append(this.#patternsButton);
    if (steps.length > 1) shell.controls.append(this.#slider.element);
    this.#show(patterns ? undefined : this.#slider.step);
    shell.open({
      shapes: (viewport) => drawPaint(viewport, this.#model.geometry, this.#paint),
      labels: (viewport, labels) => {
        if (this.#view === undefined) markTrends(viewport, labels, this.#model);
        reserveStrongest(viewport, labels, this.#model.geometry, this.#paint);
      },
    });
    for (const outline of [this.#blockOutline, this.#hoverOutline, this.#chosenOutline]) outline.addTo(shell.map);
    this.#choose(patterns?.length ? 0 : cells.place[this.#model.firstCell]);
    const { geometry } = this.#model;
    shell.listen({
      noun: layer.places.kind === 'grid' ? 'cells' : 'zones',
      count: geometry.count,
      centreOf: (place) => geometry.centreOf(place),
      under: ({ latlng }) => shell.placeNear(geometry, latlng),
      current: () => this.#chosen ?? 0,
      hover: (place) => this.#hover(place),
      choose: (place) => this.#choose(place),
    });
  }

  #createTable(): RankedTable {
    const { headings, numericColumns, rows } = this.#content.table();
    return new RankedTable(this.shell, headings, numericColumns, rows, {
      hover: (row) => {
        if (row === undefined) this.#hover(undefined);
        else this.#hover(this.#placeOfRow(row), { view: this.#viewOfRow(row) });
      },
      choose: (row) => {
        this.#slider.pause();
        const view = this.#viewOfRow(row);
        if (view !== this.#view) this.#show(view);
        this.#choose(this.#placeOfRow(row));
      },
    });
  }

  #placeOfRow(row: number): number {
    const { cells, ranked, patterns } = this.layer;
    return patterns ? ranked[row] : cells.place[ranked[row]];
  }

  #viewOfRow(row: number): View {
    const { cells, ranked, patterns } = this.layer;
    return patterns ? undefined : cells.step[ranked[row]];
  }

  #show(view: View): void {
    this.#view = view;
    if (view !== undefined) this.#slider.step = view;
    this.#patternsButton.setAttribute('aria-pressed', String(view === undefined));
    this.#slider.element.classList.toggle('idle', view === undefined);
    this.#paint = paintOf(this.#model, this.#content, view);
    if (this.shell.scene.drawing) this.shell.scene.redraw();
    this.#showLegend(view);
    const first = this.layer.patterns ? undefined : this.layer.cells.step[this.#model.firstCell];
    this.shell.moment = view === undefined ? undefined : { name: this.layer.steps[view], isOfHeadline: view === first };
    this.#hover(this.#hovered);
    this.#describeChosen();
  }

  #showLegend(view: View): void {
    const { method, patterns = [] } = this.layer;
    if (view === undefined) {
      const title = `Patterns at ${method}. About one steady place in twenty shows a trend by chance.`;
      this.shell.showLegend(title, patternEntries(patterns));
    } else {
      const title = [this.layer.steps[view], method].filter(Boolean).join(': ');
      const empty = this.layer.isCut ? 'empty or near average' : 'empty';
      this.shell.showLegend(title, [{ colour: FAINT, label: empty }, ...this.#content.scale.entries]);
    }
  }

  /** The view comes in an object because `undefined` is a view too, which a default would replace. */
  #hover(place: number | undefined, { view } = { view: this.#view }): void {
    this.#hovered = place;
    const { geometry } = this.#model;
    this.#hoverOutline.setLatLngs(place === undefined ? [] : geometry.ringsOf(place).map(latLngsOf));
    if (place === undefined) this.shell.hideTooltip();
    else this.shell.showTooltip(this.#content.figures(place, view), geometry.centreOf(place));
  }

  #choose(place: number | undefined): void {
    if (place === undefined) return;
    this.#chosen = place;
    const { geometry } = this.#model;
    this.#chosenOutline.setLatLngs(geometry.ringsOf(place).map(latLngsOf));
    this.#blockOutline.setLatLngs(geometry.blockOutline(place, this.layer.blocks[place] ?? []).map(latLngsOf));
    this.shell.reveal(this.#model.geometry.centreOf(place));
    this.#describeChosen();
  }

  #describeChosen(): void {
    const place = this.#chosen;
    if (place === undefined) return;
    const series = this.#content.series(place, this.#view);
    const { geometry } = this.#model;
    const link = streetLink(geometry.centreOf(place), spanOf(geometry.boxOf(place)));
    this.shell.detail.replaceChildren(this.#content.figures(place, this.#view), link, series ?? '');
    this.#table.select([...this.layer.ranked.keys()].find((row) => this.#placeOfRow(row) === place));
  }
}

const FRAME_MS = 450;

class TimeSlider {
  readonly element: HTMLElement;
  readonly #input: HTMLInputElement;
  readonly #label = html('output');
  readonly #button = html('button', { type: 'button', class: 'play' }, 'Play');
  #timer: number | undefined;

  constructor(
    private readonly names: string[],
    private readonly onStep: () => void,
  ) {
    this.#input = html('input', { type: 'range', min: 0, max: names.length - 1, 'aria-label': 'Time step' });
    this.#input.addEventListener('input', () => {
      this.pause();
      this.#moveTo(this.step);
    });
    this.#button.addEventListener('click', () => (this.#timer === undefined ? this.#play() : this.pause()));
    this.element = html('div', { class: 'slider' }, this.#button, this.#input, this.#label);
  }

  get step(): number {
    return Number(this.#input.value);
  }

  /** Moves the slider without telling anyone. */
  set step(step: number) {
    this.#input.value = String(step);
    this.#input.setAttribute('aria-valuetext', this.names[step]);
    this.#label.textContent = this.names[step];
  }

  pause(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.#button.textContent = 'Play';
  }

  #play(): void {
    const advance = () => this.#moveTo((this.step + 1) % this.names.length);
    this.#timer = setInterval(advance, FRAME_MS);
    this.#button.textContent = 'Pause';
    advance();
  }

  #moveTo(step: number): void {
    this.step = step;
    this.onStep();
  }
}
