// What every map has: the heading, the map with its scale bar and legend, and the side panel.

import L from 'leaflet';
import type { MapPage } from '../data.js';
import { html, swatch } from './dom.js';

const MAX_ZOOM = 22;

export interface LegendEntry {
  colour: string;
  label: string;
}

export class Shell {
  readonly map: L.Map;
  /** Under the map, for the time controls. */
  readonly controls = html('div', { class: 'controls' });
  readonly detail = html('section', { class: 'detail', 'aria-live': 'polite' });
  readonly ranking = html('section', { class: 'ranking' });
  /** How opaque shapes are: streets have to show through. */
  readonly opacity: number;
  readonly #legend = html('section', { class: 'legend', 'aria-label': 'Legend' });

  constructor({ title, provenance, basemap, layer }: MapPage) {
    const canvas = html('div', { id: 'map', tabindex: 0, 'aria-label': 'Map' });
    document.title = title;
    document.body.append(
      html(
        'header',
        {},
        html('h1', {}, title),
        html('p', {}, provenance),
        layer.omission && html('p', { class: 'omission' }, layer.omission),
      ),
      html(
        'main',
        {},
        html('div', { class: 'stage' }, canvas, this.controls, this.#legend),
        html('aside', {}, this.detail, this.ranking),
      ),
    );
    this.opacity = basemap ? 0.7 : 1;
    this.map = L.map(canvas, {
      attributionControl: Boolean(basemap),
      fadeAnimation: false,
      zoomSnap: 0.25,
      maxZoom: MAX_ZOOM,
      keyboard: layer.kind === 'zones',
    });
    L.control.scale().addTo(this.map);
    if (basemap) basemapLayer(basemap).addTo(this.map);
  }

  showLegend(title: string, entries: LegendEntry[]): void {
    const items = entries.map(({ colour, label }) => html('li', {}, swatch(colour), label));
    this.#legend.replaceChildren(html('h2', {}, title), html('ul', {}, ...items));
  }

  /** To be called once the legend and the controls have taken their room. */
  fit(bounds: L.LatLngBounds): void {
    this.map.invalidateSize();
    if (bounds.isValid()) this.map.fitBounds(bounds, { padding: [16, 16], maxZoom: 17, animate: false });
    else this.map.setView([0, 0], 1);
    new ResizeObserver(() => this.map.invalidateSize()).observe(this.map.getContainer());
  }

  /** Brings something into view, if it is not. */
  reveal(bounds: L.LatLngBounds): void {
    if (!this.map.getBounds().contains(bounds.getCenter())) this.map.panTo(bounds.getCenter());
  }
}

function basemapLayer(urlTemplate: string): L.TileLayer {
  const authority = urlTemplate.split('/')[2];
  // Without the credentials, and the placeholder for a subdomain.
  const host = authority.replace(/^.*@|\{s\}\./g, '');
  // Leaflet takes an attribution as markup.
  const attribution = html('span', {}, `Tiles: ${host}`).outerHTML;
  return L.tileLayer(urlTemplate, { attribution, maxNativeZoom: 19, maxZoom: MAX_ZOOM });
}
