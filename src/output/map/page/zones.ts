// Points per zone.

import L from 'leaflet';
import type { ZoneLayer } from '../data.js';
import { spanOf } from '../lines.js';
import { countScale } from './colours.js';
import { figures, html, numberText, streetLink, swatch } from './dom.js';
import { latLngsOf } from './geometry.js';
import { RankedTable } from './ranked-table.js';
import type { Shell } from './shell.js';

const MOST_ROWS = 1000;
const LEAST_PIXELS = 4;

export function showZones(shell: Shell, { labels, counts, shapes }: ZoneLayer): void {
  const geometry = shell.geometryOf({ kind: 'zones', shapes });
  const scale = countScale(counts[0] ?? 0);
  const figuresOf = (zone: number) =>
    figures(labels[zone], [
      ['Points', numberText(counts[zone])],
      ['Rank', `${zone + 1} of ${numberText(labels.length)}`],
    ]);
  const highlight = L.polyline([], { className: 'chosen', color: '#111', weight: 2, interactive: false });

  let chosen: number | undefined;
  /** With no zone under the pointer, the highlight goes back to the chosen one. */
  const hover = (zone: number | undefined) => {
    const outlined = zone ?? chosen;
    highlight.setLatLngs(outlined === undefined ? [] : geometry.ringsOf(outlined).map(latLngsOf));
    if (zone === undefined) shell.hideTooltip();
    else shell.showTooltip(figuresOf(zone), geometry.centreOf(zone));
  };
  const choose = (zone: number) => {
    chosen = zone;
    highlight.setLatLngs(geometry.ringsOf(zone).map(latLngsOf));
    table.select(zone);
    shell.detail.replaceChildren(figuresOf(zone), streetLink(geometry.centreOf(zone), spanOf(geometry.boxOf(zone))));
    shell.reveal(geometry.centreOf(zone));
  };
  const rows = counts
    .slice(0, MOST_ROWS)
    .map((count, zone) => [zoneLabel(labels[zone], scale.colourOf(count)), numberText(count)]);
  const numericColumns = 1;
  const table = new RankedTable(shell, ['Zone', 'Points'], numericColumns, rows, { hover, choose });

  shell.showLegend('Points in the zone', scale.entries);
  shell.open({
    shapes(view) {
      // The fullest go on top, where zones overlap.
      for (let zone = counts.length - 1; zone >= 0; zone--) {
        geometry.fill(view, [zone], `${scale.colourOf(counts[zone])}d8`, LEAST_PIXELS);
      }
    },
  });
  highlight.addTo(shell.map);
  shell.listen({
    noun: 'zones',
    count: geometry.count,
    centreOf: (zone) => geometry.centreOf(zone),
    under: ({ latlng }) => shell.placeNear(geometry, latlng),
    current: () => chosen ?? 0,
    hover,
    choose,
  });
  if (labels.length > 0) choose(0);
}

/** A rectangle's label has no spaces, so it may break after each comma. */
function zoneLabel(label: string, colour: string): HTMLElement {
  const parts = label.split(/(,)/).flatMap((part) => (part === ',' ? [part, html('wbr')] : part));
  return html('span', { class: 'label' }, swatch(colour), html('span', {}, ...parts));
}
