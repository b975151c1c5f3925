// What every map has: the finding and the warnings, the map with its scale bar and legend, and the side panel.

import L from 'leaflet';
import type { Box, MapPage, PlaceShapes } from '../data.js';
import { spanOf } from '../lines.js';
import { type Legend, type LegendEntry, legendNodes } from './colours.js';
import { html } from './dom.js';
import { type Geometry, GridGeometry, nearest, type Position, ZoneGeometry } from './geometry.js';
import { listenTo, type Pickable } from './picking.js';
import { type Moment, savePicture } from './picture.js';
import { type Drawing, Scene } from './scene.js';
import { WORLD_PIXELS } from './viewport.js';

const MAX_ZOOM = 22;
/** How far the pointer may miss a small place. */
const HIT_RADIUS_PIXELS = 6;
/** Zoomed in, a finding fills this share of the view, which is never narrower than so many degrees. */
const CLOSE_UP = { share: 0.45, leastSpan: 0.003 };
const NO_TILES = "The street tiles could not be loaded, so the map has only the page's own coasts and names.";
const CREDITS =
  'Coasts, which are approximate, © OpenStreetMap contributors (ODbL). Names: GeoNames (CC BY 4.0). Borders: Natural Earth.';

export class Shell {
  readonly map: L.Map;
  readonly scene: Scene;
  /** The longitude in the middle of the data. Everything is drawn within 180° of it. */
  readonly middle: number;
  /** Under the map, for the time controls. */
  readonly controls = html('div', { class: 'controls' });
  readonly detail = html('section', { class: 'detail', 'aria-live': 'polite' });
  readonly ranking = html('section', { class: 'ranking' });
  /** The step that is shown, where the map has several. */
  moment: Moment | undefined;
  readonly #legendBox = html('section', { class: 'legend', 'aria-label': 'Legend' });
  /** Permanent, or else Leaflet would close it on a click. */
  readonly #tooltip = L.tooltip({ permanent: true, direction: 'top', offset: [0, -6] });
  #legend: Legend = { title: '', entries: [] };

  constructor(private readonly page: MapPage) {
    const { title, provenance, basemap, view } = page;
    const canvas = html('div', { id: 'map', tabindex: 0, 'aria-label': 'Map' });
    const save = html('button', { type: 'button', class: 'save' }, 'Save as PNG');
    document.title = title;
    document.body.append(
      headerOf(page),
      html(
        'main',
        {},
        html('div', { class: 'stage' }, canvas, this.controls, html('div', { class: 'key' }, this.#legendBox, save)),
        html('aside', {}, this.detail, this.ranking),
      ),
      html('footer', {}, html('p', {}, provenance), html('p', { class: 'credits' }, CREDITS)),
    );
    this.middle = (view[0] + view[2]) / 2;
    this.map = L.map(canvas, {
      attributionControl: Boolean(basemap),
      fadeAnimation: false,
      zoomAnimation: false,
      zoomSnap: 0.1,
      maxZoom: MAX_ZOOM,
      keyboard: false,
    });
    L.control.scale().addTo(this.map);
    this.scene = new Scene(this.map, page, this.middle);
    if (basemap) this.#addTiles(basemap);
    this.#addHomeButton();
    this.#preparePrinting();
    save.addEventListener('click', () =>
      savePicture({
        page,
        map: this.map,
        scene: this.scene,
        legend: this.#legend,
        moment: this.moment,
        credits: CREDITS,
      }),
    );
  }

  geometryOf(places: PlaceShapes): Geometry {
    return places.kind === 'grid'
      ? new GridGeometry(places, this.middle)
      : new ZoneGeometry(places.shapes, this.middle);
  }

  showLegend(title: string, entries: LegendEntry[]): void {
    this.#legend = { title, entries };
    this.#legendBox.replaceChildren(...legendNodes(this.#legend));
  }

  /** To be called once the legend and the controls have taken their room. */
  open(drawing: Drawing): void {
    this.map.invalidateSize();
    this.#fit(this.page.view);
    this.scene.drawing = drawing;
    this.scene.redraw();
    new ResizeObserver(() => this.map.invalidateSize()).observe(this.map.getContainer());
  }

  listen(things: Pickable): void {
    listenTo(this.map, things, (position) => this.reveal(position));
  }

  zoomTo(box: Box): void {
    const [west, south, east, north] = box;
    const margin = (Math.max(CLOSE_UP.leastSpan, spanOf(box) / CLOSE_UP.share) - spanOf(box)) / 2;
    this.hideTooltip();
    this.#fit([west - margin, south - margin, east + margin, north + margin]);
  }

  /** On a phone, the table is below the map and the panel. */
  bringMapIntoView(): void {
    const container = this.map.getContainer();
    if (container.getBoundingClientRect().top < 0) container.scrollIntoView();
  }

  /** Brings something into view, if it is not. */
  reveal([lon, lat]: Position): void {
    if (!this.map.getBounds().contains([lat, lon])) this.map.panTo([lat, lon], { animate: false });
  }

  showTooltip(content: HTMLElement, [lon, lat]: Position): void {
    const { style } = this.#tooltip
      .setLatLng([lat, lon])
      .setContent(content)
      .addTo(this.map)
      .getElement() as HTMLElement;
    style.margin = '0';
    // Moved as far as it takes to be whole, and below its place if there is no room above.
    const own = content.parentElement?.getBoundingClientRect() as DOMRect;
    const map = this.map.getContainer().getBoundingClientRect();
    const shift = (before: number, after: number) => Math.max(0, before) - Math.max(0, after);
    const down = own.top < map.top ? Math.max(own.height + 20, map.top - own.top) : shift(0, own.bottom - map.bottom);
    style.margin = `${down}px 0 0 ${shift(map.left - own.left, own.right - map.right)}px`;
  }

  hideTooltip(): void {
    this.#tooltip.remove();
  }

  /** The place under the pointer, or else one that is close: a place may be drawn larger than it is. */
  placeNear(geometry: Geometry, position: L.LatLng): number | undefined {
    const radius = (HIT_RADIUS_PIXELS * 360) / WORLD_PIXELS / 2 ** this.map.getZoom();
    const distanceTo = (place: number) => {
      const [lon, lat] = geometry.centreOf(place);
      return Math.hypot(lon - position.lng, lat - position.lat);
    };
    return geometry.placeAt(position) ?? nearest(Array(geometry.count).keys(), distanceTo, radius);
  }

  #fit([west, south, east, north]: Box): void {
    this.map.fitBounds(L.latLngBounds([south, west], [north, east]), { padding: [14, 14], animate: false });
  }

  #addHomeButton(): void {
    const label = 'Back to the first view';
    const home = html('a', { href: '#', role: 'button', class: 'home', title: label, 'aria-label': label }, '⌂');
    home.addEventListener('click', (event) => {
      L.DomEvent.stop(event);
      this.#fit(this.page.view);
    });
    this.map.zoomControl.getContainer()?.append(home);
  }

  #addTiles(urlTemplate: string): void {
    const notice = html('li', { class: 'warning', role: 'status' }, NO_TILES);
    const show = (hasTiles: boolean) => {
      if (hasTiles) notice.remove();
      else document.querySelector('.cautions')?.append(notice);
      if (hasTiles === this.scene.isOverStreets) return;
      this.scene.isOverStreets = hasTiles;
      this.scene.redraw();
    };
    const tiles = basemapLayer(urlTemplate).addTo(this.map);
    // Tiles come in rounds, one for each move of the map.
    let hasAny = false;
    tiles.on('loading', () => {
      hasAny = false;
    });
    tiles.on('tileload', () => {
      hasAny = true;
      show(true);
    });
    tiles.on('load', () => show(hasAny));
  }

  /** A browser gives no time to draw once it has laid the sheet out, so the page takes the sheet's layout beforehand. */
  #preparePrinting(): void {
    let onScreen: [L.LatLng, number];
    const layOut = (isPrinted: boolean) => {
      document.body.classList.toggle('printed', isPrinted);
      this.scene.isPrinted = isPrinted;
      this.map.invalidateSize();
    };
    window.addEventListener('beforeprint', () => {
      onScreen = [this.map.getCenter(), this.map.getZoom()];
      layOut(true);
      this.#fit(this.page.view);
      this.scene.redraw();
    });
    window.addEventListener('afterprint', () => {
      layOut(false);
      this.map.setView(...onScreen, { animate: false });
    });
  }
}

function headerOf({ title, headline, counted, warnings, notes }: MapPage): HTMLElement {
  const cautions = [
    ...warnings.map((warning) => html('li', { class: 'warning' }, html('strong', {}, 'Warning: '), warning)),
    ...notes.map((note) => html('li', {}, note)),
  ];
  return html(
    'header',
    {},
    html('h1', {}, title),
    html('p', { class: 'headline' }, headline),
    html('p', { class: 'counted' }, counted),
    html('ul', { class: 'cautions' }, ...cautions),
  );
}

function basemapLayer(urlTemplate: string): L.TileLayer {
  const authority = urlTemplate.split('/')[2];
  // Without the credentials, and the placeholder for a subdomain.
  const host = authority.replace(/^.*@|\{s\}\./g, '');
  // Leaflet takes an attribution as markup.
  const attribution = html('span', {}, `Tiles: ${host}`).outerHTML;
  return L.tileLayer(urlTemplate, { attribution, maxNativeZoom: 19, maxZoom: MAX_ZOOM });
}
