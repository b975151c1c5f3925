// Ties the map, the slider and the table of a cell task together.

import L from 'leaflet';
import type { CellLayer } from '../data.js';
import { CellContent, type View } from './cell-content.js';
import { CellModel } from './cell-model.js';
import { CellTiles, WORLD_PIXELS } from './cell-tiles.js';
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
/** How far the pointer may miss a small cell. */
const HIT_RADIUS_PIXELS = 4;

export class CellMap {
  readonly #model: CellModel;
  readonly #content: CellContent;
  readonly #tiles: CellTiles;
  readonly #slider: TimeSlider;
  readonly #table: RankedTable;
  readonly #patternsButton = html('button', { type: 'button', class: 'patterns' }, 'Patterns');
  readonly #tooltip = L.tooltip({ direction: 'top', offset: [0, -4] });
  readonly #hoverOutline = L.rectangle(NOWHERE, { color: '#111', weight: 1.5, fill: false, interactive: false });
  readonly #chosenOutline = L.rectangle(NOWHERE, {
    className: 'chosen',
    color: '#111',
    weight: 2.5,
    fill: false,
    interactive: false,
  });
  #view: View;
  #hovered: number | undefined;
  #chosen: number | undefined;

  constructor(
    private readonly shell: Shell,
    private readonly layer: CellLayer,
  ) {
    const { cells, patterns, steps } = layer;
    this.#model = new CellModel(layer);
    this.#content = new CellContent(this.#model);
    this.#tiles = new CellTiles(this.#model, shell.opacity);
    this.#slider = new TimeSlider(this.#content.stepNames, () => this.#show(this.#slider.step));
    this.#slider.step = cells.step[this.#model.hottestCell];
    this.#table = this.#createTable();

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
    this.#listenToMouse();
    this.#listenToKeyboard();
  }

  #createTable(): RankedTable {
    const { headings, rows } = this.#content.table();
    const numericColumns = 2;
    return new RankedTable(this.shell.ranking, headings, numericColumns, rows, {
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

  #listenToMouse(): void {
    const { map } = this.shell;
    const placeUnder = ({ latlng }: L.LeafletMouseEvent) => {
      const degreesPerPixel = 360 / WORLD_PIXELS / 2 ** map.getZoom();
      return this.#model.placeAt(latlng, HIT_RADIUS_PIXELS * degreesPerPixel);
    };
    map.on('mousemove', (event) => this.#hover(placeUnder(event)));
    map.on('mouseout', () => this.#hover(undefined));
    map.on('click', (event) => this.#choose(placeUnder(event)));
  }

  #listenToKeyboard(): void {
    const container = this.shell.map.getContainer();
    const currentPlace = () => this.#hovered ?? this.#chosen ?? this.layer.cells.place[this.#model.hottestCell];
    container.setAttribute('aria-label', 'Map. The arrow keys move between cells, and Enter chooses one.');
    container.addEventListener('focus', () => {
      if (container.matches(':focus-visible')) this.#hover(currentPlace());
    });
    container.addEventListener('blur', () => this.#hover(undefined));
    container.addEventListener('keydown', (event) => {
      const isHandledKey = event.key === 'Enter' || event.key in ARROWS;
      if (event.target !== container || !isHandledKey) return;
      event.preventDefault();
      let place = currentPlace();
      if (event.key === 'Enter') this.#choose(place);
      else place = this.#model.placeBeside(place, ARROWS[event.key]) ?? place;
      this.#hover(place);
      this.shell.reveal(this.#model.boundsOf(place));
    });
  }

  #show(view: View): void {
    this.#view = view;
    if (view !== undefined) this.#slider.step = view;
    this.#patternsButton.setAttribute('aria-pressed', String(view === undefined));
    this.#slider.element.classList.toggle('idle', view === undefined);
    this.#tiles.show(this.#content.paint(view));
    this.#showLegend(view);
    this.#hover(this.#hovered);
    this.#describeChosen();
  }

  #showLegend(view: View): void {
    const { method, patterns = [] } = this.layer;
    if (view === undefined) {
      const present = patterns.map(([pattern]) => pattern);
      this.shell.showLegend(`Pattern over all steps (${method})`, patternEntries(present));
    } else {
      this.shell.showLegend(method, [{ colour: FAINT, label: 'empty' }, ...this.#content.scale.entries]);
    }
  }

  /** The view comes in an object because `undefined` is a view too, which a default would replace. */
  #hover(place: number | undefined, { view } = { view: this.#view }): void {
    this.#hovered = place;
    if (place === undefined) {
      this.#tooltip.remove();
      this.#hoverOutline.remove();
      return;
    }
    const bounds = this.#model.boundsOf(place);
    this.#hoverOutline.setBounds(bounds).addTo(this.shell.map);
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
    const series = this.#content.series(place, this.#view);
    this.shell.detail.replaceChildren(this.#content.figures(place, this.#view), series ?? '');
    // The place's row at this step, or else its best one.
    const rows = [...this.layer.ranked.keys()].filter((row) => this.#placeOfRow(row) === place);
    const rowInView = rows.find((row) => this.#viewOfRow(row) === this.#view);
    this.#table.select(rowInView ?? rows[0]);
  }
}
