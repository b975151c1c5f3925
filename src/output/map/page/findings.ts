// Ties the map, the chart and the table of hot areas or outbreaks together.

import L from 'leaflet';
import { boxAround } from '../../../analysis/geometry/geometry.js';
import type { Finding, FindingLayer, Line } from '../data.js';
import { spanOf } from '../lines.js';
import { greyScale, MUTED, type Scale } from './colours.js';
import { figures, html, numberText, streetLink } from './dom.js';
import type { Geometry, Position } from './geometry.js';
import type { Labels } from './labels.js';
import { RankedTable } from './ranked-table.js';
import type { Drawing } from './scene.js';
import { seriesChart } from './series-chart.js';
import type { Shell } from './shell.js';
import { movedNear, type Viewport, wrapped } from './viewport.js';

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
    const span = spanOf(boxAround(finding.members.map((place) => geometry.boxOf(place))));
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

// Numbered areas and outbreaks, over places that are shaded by what they hold.

const FOUND = { fill: '#f4a582', line: '#a31e22' };
const DOUBTFUL = { fill: '#f3e3bd', line: '#7a7262' };
const CHOSEN = { fill: '#e2583e', line: '#1d2127' };
const LEAST_PIXELS = { ground: 3, finding: 6 };
const LEAST_CIRCLE_RADIUS = 8;

class FindingDrawing implements Drawing {
  chosen = 0;
  readonly scale: Scale;
  readonly #ground = new Map<string, number[]>();
  readonly #circles: (Line | undefined)[];
  #badges: (L.Bounds | undefined)[] = [];

  constructor(
    private readonly layer: FindingLayer,
    private readonly geometry: Geometry,
    private readonly middle: number,
  ) {
    this.scale = greyScale(layer.values);
    for (const { colour } of this.scale.entries) this.#ground.set(colour, []);
    for (const [place, value] of layer.values.entries()) this.#ground.get(this.scale.colourOf(value))?.push(place);
    this.#circles = layer.findings.map(({ circle }) => circle && movedNear(circle, middle));
  }

  centreOf(finding: number): Position {
    const [lon, lat] = this.layer.findings[finding].centre;
    return [wrapped(lon, this.middle), lat];
  }

  badgeAt(point: L.Point): number | undefined {
    const finding = this.#badges.findIndex((badge) => badge?.contains(point));
    return finding < 0 ? undefined : finding;
  }

  shapes(view: Viewport): void {
    const { geometry, layer } = this;
    for (const [colour, places] of this.#ground) geometry.fill(view, places, colour, LEAST_PIXELS.ground);
    const others = [...layer.findings.keys()].filter((finding) => finding !== this.chosen).reverse();
    const chosenLast = layer.findings.length > 0 ? [...others, this.chosen] : [];
    for (const finding of chosenLast) {
      const { members, circle, isDoubtful } = layer.findings[finding];
      if (isDoubtful && finding !== this.chosen) continue;
      const { fill, line } = this.#coloursOf(finding);
      if (!circle) geometry.outline(view, members, line, 3, LEAST_PIXELS.finding);
      geometry.fill(view, members, fill, LEAST_PIXELS.finding);
    }
    for (const finding of chosenLast) this.#paintCircle(view, finding);
  }

  labels(view: Viewport, labels: Labels): void {
    const spots = this.layer.findings.map((_, finding) => {
      const [lon, lat] = this.centreOf(finding);
      return [view.x(lon), view.y(lat)];
    });
    for (const [x, y] of spots) labels.reserve([x - 3, y - 3, x + 3, y + 3]);
    this.#badges = spots.map(([x, y], finding) => {
      const room = labels.badge(finding + 1, x, y, this.#coloursOf(finding).line);
      return room && L.bounds([room[0], room[1]], [room[2], room[3]]);
    });
  }

  #paintCircle(view: Viewport, finding: number): void {
    const circle = this.#circles[finding];
    if (!circle) return;
    const [lon, lat] = this.centreOf(finding);
    // The ring starts due north of its centre.
    const isTiny = Math.abs(view.y(circle[1]) - view.y(lat)) < LEAST_CIRCLE_RADIUS;
    const path = view.pathOf(isTiny ? [] : [circle]);
    if (isTiny) path.arc(view.x(lon), view.y(lat), LEAST_CIRCLE_RADIUS, 0, 2 * Math.PI);
    const dashes = this.layer.findings[finding].isDoubtful ? [4, 3] : [];
    view.stroke(path, this.#coloursOf(finding).line, finding === this.chosen ? 2.5 : 1.5, dashes);
  }

  #coloursOf(finding: number): typeof FOUND {
    const { isDoubtful } = this.layer.findings[finding];
    const colours = isDoubtful ? DOUBTFUL : FOUND;
    if (finding !== this.chosen) return colours;
    return isDoubtful ? { ...colours, line: CHOSEN.line } : CHOSEN;
  }
}
