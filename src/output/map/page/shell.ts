// What every map has: the finding and the warnings, the map with its scale bar and legend, and the side panel.

import L from 'leaflet';
import type { MapPage, PlaceShapes } from '../data.js';
import { type Legend, type LegendEntry, legendNodes } from './colours.js';
import { html } from './dom.js';
import { type Geometry, GridGeometry, nearest, type Position, ZoneGeometry } from './geometry.js';
import { savePicture } from './picture.js';
import { type Drawing, Scene } from './scene.js';
import { WORLD_PIXELS } from './viewport.js';

const MAX_ZOOM = 22;
/** How far the pointer may miss a small place. */
const HIT_RADIUS_PIXELS = 6;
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
  readonly #legendBox = html('section', { class: 'legend', 'aria-label': 'Legend' });
  /** Permanent, or else Leaflet would close it on a click. */
  readonly #tooltip = L.tooltip({ permanent: true, direction: 'top', offset: [0, -6] });
  #legend: Legend = { title: '', entries: [] };

  constructor(private readonly page: MapPage) {
    const { title, provenance, basemap, layer, view } = page;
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
      keyboard: layer.kind !== 'cells',
    });
    L.control.scale().addTo(this.map);
    if (basemap) basemapLayer(basemap).addTo(this.map);
    this.scene = new Scene(this.map, page, this.middle);
    save.addEventListener('click', () =>
      savePicture({ page, map: this.map, scene: this.scene, legend: this.#legend, credits: CREDITS }),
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
    const [west, south, east, north] = this.page.view;
    this.map.invalidateSize();
    this.map.fitBounds(L.latLngBounds([south, west], [north, east]), { padding: [14, 14], animate: false });
    this.scene.drawing = drawing;
    this.scene.redraw();
    new ResizeObserver(() => this.map.invalidateSize()).observe(this.map.getContainer());
  }

  /** Brings something into view, if it is not. */
  reveal([lon, lat]: Position): void {
    if (!this.map.getBounds().contains([lat, lon])) this.map.panTo([lat, lon]);
  }

  showTooltip(content: HTMLElement, [lon, lat]: Position): void {
    this.#tooltip.setLatLng([lat, lon]).setContent(content).addTo(this.map);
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
}

function headerOf({ title, headline, warnings, notes }: MapPage): HTMLElement {
  const cautions = [
    ...warnings.map((warning) => html('li', { class: 'warning' }, html('strong', {}, 'Warning: '), warning)),
    ...notes.map((note) => html('li', {}, note)),
  ];
  return html(
    'header',
    {},
    html('h1', {}, title),
    html('p', { class: 'headline' }, headline),
    cautions.length > 0 && html('ul', { class: 'cautions' }, ...cautions),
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
