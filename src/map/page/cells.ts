// Ties the map, the slider and the table of a cell task together.

import L from 'leaflet';
import type { CellLayer } from '../data.js';
import { CellContent, type View } from './cell-content.js';
import { CellModel } from './cell-model.js';
import { CellTiles } from './cell-tiles.js';
import { FAINT, patternEntries } from './colours.js';
import { html } from './dom.js';
import { RankedTable } from './ranked-table.js';
import type { Shell } from './shell.js';
import { TimeSlider } from './time-slider.js';

const ARROWS: Record<string, number[]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const NOWHERE = L.latLngBounds([0, 0], [0, 0]);

export class CellMap {
  readonly #model: CellModel;
  readonly #content: CellContent;
  readonly #tiles: CellTiles;
  readonly #slider: TimeSlider;
  readonly #table: RankedTable;
  readonly #patternsButton = html('button', { type: 'button', class: 'patterns' }, 'Patterns');
  readonly #tooltip = L.tooltip({ direction: 'top', offset: [0, -4] });
  readonly #pointedOutline = L.rectangle(NOWHERE, { color: '#111', weight: 1.5, fill: false, interactive: false });
  readonly #chosenOutline = L.rectangle(NOWHERE, {
    className: 'chosen',
    color: '#111',
    weight: 2.5,
    fill: false,
    interactive: false,
  });
  #view: View;
  #pointed: number | undefined;
  #chosen: number | undefined;

  constructor(
    private readonly shell: Shell,
    private readonly layer: CellLayer,
  ) {
    const { cells, ranked, patterns, steps } = layer;
    this.#model = new CellModel(layer);
    this.#content = new CellContent(this.#model);
    this.#tiles = new CellTiles(this.#model, shell.opacity);
    this.#slider = new TimeSlider(this.#content.stepNames, () => this.#show(this.#slider.step));
    this.#slider.step = cells.step[this.#model.hottestCell];

    const { headings, rows } = this.#content.table();
    const placeOf = (row: number) => (patterns ? ranked[row] : cells.place[ranked[row]]);
    const viewOf = (row: number) => (patterns ? undefined : cells.step[ranked[row]]);
    this.#table = new RankedTable(shell.ranking, headings, 2, rows, {
      point: (row) => (row === undefined ? this.#point(undefined) : this.#point(placeOf(row), { view: viewOf(row) })),
      choose: (row) => {
        this.#slider.pause();
        if (viewOf(row) !== this.#view) this.#show(viewOf(row));
        this.#choose(placeOf(row));
      },
    });

    this.#patternsButton.addEventListener('click', () => {
      this.#slider.pause();
      this.#show(this.#view === undefined ? this.#slider.step : undefined);
    });
    if (patterns) shell.controls.append(this.#patternsButton);
    if (steps.length > 1) shell.controls.append(this.#slider.element);
    this.#show(patterns ? undefined : this.#slider.step);
    shell.fit(this.#model.coreBounds);
    this.#tiles.addTo(shell.map);
    this.#choose(patterns?.length ? 0 : cells.place[this.#model.hottestCell]);
    this.#listen();
  }

  #listen(): void {
    const { map } = this.shell;
    const placeUnder = ({ latlng }: L.LeafletMouseEvent) =>
      this.#model.placeAt(latlng, (4 * 360) / 256 / 2 ** map.getZoom());
    map.on('mousemove', (event) => this.#point(placeUnder(event)));
    map.on('mouseout', () => this.#point(undefined));
    map.on('click', (event) => this.#choose(placeUnder(event)));

    const container = map.getContainer();
    const start = () => this.#pointed ?? this.#chosen ?? this.layer.cells.place[this.#model.hottestCell];
    container.setAttribute('aria-label', 'Map. The arrow keys move between cells, and Enter chooses one.');
    container.addEventListener('focus', () => container.matches(':focus-visible') && this.#point(start()));
    container.addEventListener('blur', () => this.#point(undefined));
    container.addEventListener('keydown', (event) => {
      if (event.target !== container || !(event.key === 'Enter' || event.key in ARROWS)) return;
      event.preventDefault();
      const place = event.key === 'Enter' ? start() : (this.#model.placeBeside(start(), ARROWS[event.key]) ?? start());
      if (event.key === 'Enter') this.#choose(place);
      this.#point(place);
      this.shell.reveal(this.#model.boundsOf(place));
    });
  }

  #show(view: View): void {
    const { method, patterns = [] } = this.layer;
    this.#view = view;
    if (view !== undefined) this.#slider.step = view;
    this.#patternsButton.setAttribute('aria-pressed', String(view === undefined));
    this.#slider.element.classList.toggle('idle', view === undefined);
    this.#tiles.show(this.#content.paint(view));
    if (view === undefined)
      this.shell.showLegend(`Pattern over all steps (${method})`, patternEntries(patterns.map(([pattern]) => pattern)));
    else this.shell.showLegend(method, [{ colour: FAINT, label: 'empty' }, ...this.#content.scale.entries]);
    this.#point(this.#pointed);
    this.#describeChosen();
  }

  #point(place: number | undefined, { view } = { view: this.#view }): void {
    this.#pointed = place;
    if (place === undefined) {
      this.#tooltip.remove();
      this.#pointedOutline.remove();
      return;
    }
    const bounds = this.#model.boundsOf(place);
    this.#pointedOutline.setBounds(bounds).addTo(this.shell.map);
    this.#tooltip
      .setLatLng([bounds.getNorth(), bounds.getCenter().lng])
      .setContent(this.#content.figures(place, view))
      .addTo(this.shell.map);
  }

  #choose(place: number | undefined): void {
    if (place === undefined) return;
    this.#chosen = place;
    this.#chosenOutline.setBounds(this.#model.boundsOf(place)).addTo(this.shell.map);
    this.shell.reveal(this.#model.boundsOf(place));
    this.#describeChosen();
  }

  #describeChosen(): void {
    const place = this.#chosen;
    if (place === undefined) return;
    const { cells, ranked, patterns } = this.layer;
    const series = this.#content.series(place, this.#view);
    this.shell.detail.replaceChildren(this.#content.figures(place, this.#view), series ?? '');
    // The place's row at this step, or else its best one.
    const rows = [...ranked.keys()].filter((row) => (patterns ? ranked[row] : cells.place[ranked[row]]) === place);
    this.#table.select(rows.find((row) => !patterns && cells.step[ranked[row]] === this.#view) ?? rows[0]);
  }
}
