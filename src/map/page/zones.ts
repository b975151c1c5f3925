import L from 'leaflet';
import type { ZoneLayer } from '../data.js';
import { countScale } from './colours.js';
import { figures, html, numberText, swatch } from './dom.js';
import { RankedTable } from './ranked-table.js';
import type { Shell } from './shell.js';

const MOST_ROWS = 1000;
/** Beyond this, SVG makes the page slow. */
const MOST_SVG_SHAPES = 1500;

export function showZones(shell: Shell, { zones }: ZoneLayer): void {
  const scale = countScale(zones[0]?.count ?? 0);
  const renderer = zones.length > MOST_SVG_SHAPES ? L.canvas() : L.svg();
  const outlines = zones.map(({ polygons }) => polygons.map((rings) => rings.map(latLngsOf)));
  const figuresOf = (zone: number) =>
    figures(zones[zone].label, [
      ['Points', numberText(zones[zone].count)],
      ['Rank', `${zone + 1} of ${numberText(zones.length)}`],
    ]);
  const shapes = zones.map(({ count }, zone) => {
    const style = {
      renderer,
      color: '#4a4f57',
      opacity: 0.55,
      weight: 0.6,
      fillColor: scale.colourOf(count),
      fillOpacity: 0.8 * shell.opacity,
    };
    return L.polygon(outlines[zone], style)
      .bindTooltip(() => figuresOf(zone), { sticky: true })
      .on('click', () => choose(zone));
  });
  const highlight = L.polygon([], {
    renderer,
    className: 'chosen',
    color: '#111',
    weight: 2,
    fill: false,
    interactive: false,
  });

  let chosen: number | undefined;
  /** With no zone under the pointer, the highlight goes back to the chosen one. */
  const hover = (zone = chosen) => highlight.setLatLngs(zone === undefined ? [] : outlines[zone]);
  const choose = (zone: number) => {
    chosen = zone;
    hover(zone);
    table.select(zone);
    shell.detail.replaceChildren(figuresOf(zone));
    const bounds = shapes[zone].getBounds();
    if (bounds.isValid()) shell.reveal(bounds);
  };
  const ranked = zones.slice(0, MOST_ROWS);
  const rows = ranked.map(({ label, count }) => [zoneLabel(label, scale.colourOf(count)), numberText(count)]);
  const numericColumns = 1;
  const table = new RankedTable(shell.ranking, ['Zone', 'Points'], numericColumns, rows, { hover, choose });

  shell.showLegend('Points in the zone', scale.entries);
  shell.fit(L.featureGroup(shapes).getBounds());
  // The fullest go on top, where zones overlap.
  for (const shape of [...shapes].reverse()) shape.addTo(shell.map);
  highlight.addTo(shell.map);
  if (zones.length > 0) choose(0);
}

/** A rectangle's label has no spaces, so it may break after each comma. */
function zoneLabel(label: string, colour: string): HTMLElement {
  const parts = label.split(/(,)/).flatMap((part) => (part === ',' ? [part, html('wbr')] : part));
  return html('span', { class: 'label' }, swatch(colour), html('span', {}, ...parts));
}

function latLngsOf(ring: number[]): L.LatLngTuple[] {
  return Array.from({ length: ring.length / 2 }, (_, i) => [ring[2 * i + 1], ring[2 * i]]);
}
