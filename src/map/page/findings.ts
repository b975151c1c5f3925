// Ties the map, the chart and the table of hot areas or outbreaks together.

import type L from 'leaflet';
import type { Finding, FindingLayer } from '../data.js';
import { boxOf, spanOf } from '../lines.js';
import { MUTED } from './colours.js';
import { figures, html, numberText } from './dom.js';
import { DOUBTFUL, FindingDrawing, FOUND } from './finding-drawing.js';
import { RankedTable } from './ranked-table.js';
import { seriesChart } from './series-chart.js';
import type { Shell } from './shell.js';
import { streetLink } from './street-link.js';

export function showFindings(shell: Shell, layer: FindingLayer): void {
  const { findings, legend } = layer;
  const geometry = shell.geometryOf(layer.places);
  const drawing = new FindingDrawing(layer, geometry, shell.middle);
  const figuresOf = (index: number) => figures(`${index + 1}. ${findings[index].name}`, findings[index].figures);

  const hover = (index: number | undefined) => {
    if (index === undefined) shell.hideTooltip();
    else shell.showTooltip(figuresOf(index), drawing.centreOf(index));
  };
  const choose = (index: number | undefined) => {
    if (index === undefined) return;
    const finding = findings[index];
    const span = spanOf(boxOf(finding.members.flatMap((place) => geometry.boxOf(place))));
    shell.detail.replaceChildren(figuresOf(index), streetLink(finding.centre, span), ...chartOf(layer, finding));
    table.select(index);
    drawing.chosen = index;
    shell.scene.redraw();
    shell.reveal(drawing.centreOf(index));
  };
  const findingUnder = ({ latlng, containerPoint }: L.LeafletMouseEvent) => {
    const place = shell.placeNear(geometry, latlng);
    const holder = place === undefined ? -1 : findings.findIndex(({ members }) => members.includes(place));
    return drawing.badgeAt(containerPoint) ?? (holder < 0 ? undefined : holder);
  };
  const rows = findings.map(({ name, row }) => [name, ...row]);
  const numericColumns = 2;
  const table = new RankedTable(shell.ranking, ['Place', ...layer.headings], numericColumns, rows, { hover, choose });

  const doubtful = findings.some(({ isDoubtful }) => isDoubtful) ? legend.doubtful : undefined;
  shell.showLegend(`Grey: ${legend.values} in each ${layer.places.kind === 'grid' ? 'cell' : 'zone'}, over all time`, [
    { colour: FOUND.fill, label: legend.found },
    ...(doubtful ? [{ colour: DOUBTFUL.line, label: doubtful }] : []),
    ...drawing.scale.entries,
  ]);
  shell.open(drawing);
  shell.map.on('mousemove', (event) => hover(findingUnder(event)));
  shell.map.on('mouseout', () => hover(undefined));
  shell.map.on('click', (event) => choose(findingUnder(event)));
  if (findings.length > 0) choose(0);
}

function chartOf({ steps, chart }: FindingLayer, { series }: Finding): Element[] {
  const { start, observed, expected, marked } = series;
  if (observed.length < 2) return [];
  const names = steps.slice(start, start + observed.length);
  const bars = observed.map((value, step) => {
    const isMarked = marked !== undefined && step >= marked[0] && step <= marked[1];
    const otherwise = marked ? MUTED : FOUND.fill;
    const title = `${names[step]}: ${chart.observed} ${numberText(value)}, ${chart.expected} ${numberText(expected[step])}`;
    return { step, value, colour: isMarked ? '#cc3d35' : otherwise, title };
  });
  const caption = `Bars: ${chart.observed}. Line: ${chart.expected}.`;
  return [seriesChart({ bars, names, caption, expected }), html('p', { class: 'hint' }, caption)];
}
