// Numbered findings, with the data's own dots drawn over their tint so that nothing is hidden.

import L from 'leaflet';
import { boxAround } from '../../../analysis/geometry/geometry.js';
import type { Box, Finding, FindingLayer, Line } from '../data.js';
import { GREYS, type LegendEntry, type Scale, shadeScale, TINTS, TREND_MARKS } from './colours.js';
import { DOT, DotLayer } from './dots.js';
import type { Geometry, Position } from './geometry.js';
import type { Labels, Room, TextStyle } from './labels.js';
import type { Drawing } from './scene.js';
import { movedNear, type Viewport, wrapped } from './viewport.js';

const COLOURS = {
  found: { fill: '#f9cdb8', line: '#b3261e' },
  falling: { fill: '#c4def2', line: '#1f5fa8' },
  doubtful: { fill: '#eee9dc', line: '#6f685b' },
};
const CHOSEN = '#ffd94a';
const DASHES = [4, 3];
/** A finding that is smaller on the screen is drawn as a ring of this radius. */
const LEAST_RADIUS = 7;
/** From this radius on, a finding shows its addresses: one for each so many pixels of it. */
const ADDRESSES = { leastRadius: 50, pixelsEach: 14 };
/** These get their names before any other gets its number. */
const NAMED_FIRST = 3;
const WAY = /^[\d.]+ k?m [NESW]+ of /;
const ADDRESS_STYLE = { size: 10, colour: DOT, spacing: 2 };

export function coloursOf({ isDoubtful, trend }: Finding): typeof COLOURS.found {
  if (isDoubtful) return COLOURS.doubtful;
  return trend === 'falling' ? COLOURS.falling : COLOURS.found;
}

export function markOf({ trend }: Finding): string {
  return trend ? `${TREND_MARKS[trend]} ` : '';
}

export class FindingDrawing implements Drawing {
  chosen = 0;
  readonly #dots: DotLayer | undefined;
  /** Zones are shaded by their values. Cells are there only inside findings, and are tinted by theirs. */
  readonly #scale: Scale;
  readonly #outlines: Line[][];
  readonly #boxes: Box[];
  /** Where each was last drawn. */
  #badges: (L.Bounds | undefined)[] = [];
  #rings: { middle: L.Point; radius: number }[] = [];

  constructor(
    private readonly layer: FindingLayer,
    readonly geometry: Geometry,
    private readonly middle: number,
  ) {
    this.#dots = layer.dots && new DotLayer(layer.dots, middle);
    this.#scale = shadeScale(layer.values, this.#hasZones ? GREYS : TINTS);
    this.#outlines = layer.findings.map(({ circle, members }) =>
      circle ? [movedNear(circle, middle)] : geometry.rimOf(members),
    );
    this.#boxes = this.#outlines.map((lines, finding) => boxAround([...lines, this.centreOf(finding)]));
  }

  centreOf(finding: number): Position {
    const [lon, lat] = this.layer.findings[finding].centre;
    return [wrapped(lon, this.middle), lat];
  }

  boxOf(finding: number): Box {
    return this.#boxes[finding];
  }

  /** By its badge, its circle, or one of its places. */
  findingAt(point: L.Point, place: number | undefined): number | undefined {
    const { findings } = this.layer;
    const isInCircle = (finding: number) =>
      point.distanceTo(this.#rings[finding].middle) <= this.#rings[finding].radius;
    const found = [
      this.#badges.findIndex((badge) => badge?.contains(point)),
      findings.findIndex(({ circle, members }, finding) =>
        circle ? isInCircle(finding) : members.includes(place ?? -1),
      ),
    ];
    return found.find((finding) => finding >= 0);
  }

  legend(): LegendEntry[] {
    const { findings, nouns } = this.layer;
    const kinds = new Map<string, LegendEntry>();
    for (const finding of findings) {
      const { isDoubtful, trend } = finding;
      const noun = trend ? `${markOf(finding)}${trend} against the whole` : nouns.finding;
      const label = isDoubtful ? `${noun}, could be chance` : noun;
      kinds.set(label, { colour: coloursOf(finding).line, label, shape: isDoubtful ? 'dashed' : 'ring' });
    }
    const dots: LegendEntry[] = this.#dots
      ? [{ colour: DOT, label: `${nouns.dots} (larger for more)`, shape: 'dot' }]
      : [];
    if (findings.some(({ addresses }) => addresses.length > 0)) dots.push({ label: '◇ busy address' });
    const isShaded = this.#hasZones || findings.some(({ members, isDoubtful }) => members.length > 0 && !isDoubtful);
    const unit = `${nouns.values}${this.#hasZones ? '' : ' in a cell'}`;
    const shades = this.#scale.entries.map((entry, at, all) =>
      at === all.length - 1 ? { ...entry, label: `${entry.label} ${unit}` } : entry,
    );
    return [...kinds.values(), ...dots, ...(isShaded ? shades : [])];
  }

  key(): string[] {
    return this.layer.findings.flatMap((finding, index) => {
      const figures = finding.row.map((value, column) =>
        `${this.layer.headings[column]} ${value}`.replace(/\s+/g, ' '),
      );
      const facts = [finding.gist, ...figures].filter((fact) => fact.trim()).join(' · ');
      return this.#badges[index] ? `${index + 1}. ${markOf(finding)}${finding.name}: ${facts}` : [];
    });
  }

  shapes(view: Viewport, isStill: boolean): void {
    const { findings, values } = this.layer;
    this.#rings = this.#boxes.map(([west, south, east, north]) => ({
      middle: L.point(view.x((west + east) / 2), view.y((south + north) / 2)),
      radius: Math.max(LEAST_RADIUS, (view.x(east) - view.x(west)) / 2, (view.y(south) - view.y(north)) / 2),
    }));
    const paths = findings.map((_, finding) => this.#pathOf(view, finding));
    const shade = (place: number) => this.geometry.fill(view, [place], this.#scale.colourOf(values[place]), 0);

    if (this.#hasZones) for (const zone of values.keys()) shade(zone);
    for (const [index, finding] of findings.entries()) {
      const { fill } = coloursOf(finding);
      if (finding.circle || this.#isTiny(index)) view.fill(paths[index], `${fill}b0`);
      else if (!this.#hasZones && !finding.isDoubtful) finding.members.forEach(shade);
      else this.geometry.fill(view, finding.members, `${fill}${finding.isDoubtful ? '40' : 'b0'}`, 0);
    }
    this.#dots?.draw(view);
    // A mark of choice must not look like heat, and a picture has none.
    if (!isStill && findings.length > 0) view.stroke(paths[this.chosen], CHOSEN, 7);
    for (const [index, finding] of findings.entries()) {
      view.stroke(
        paths[index],
        coloursOf(finding).line,
        finding.isDoubtful ? 1.2 : 2,
        finding.isDoubtful ? DASHES : [],
      );
    }
  }

  labels(view: Viewport, labels: Labels): void {
    const { findings } = this.layer;
    const rings = this.#rings;
    for (const { middle } of rings) labels.reserve([middle.x - 5, middle.y - 5, middle.x + 5, middle.y + 5]);
    const badges: (Room | undefined)[] = [];
    const addBadge = (index: number) => {
      const [lon, lat] = this.centreOf(index);
      if (view.meets([lon, lat, lon, lat]))
        badges[index] = labels.badge(index + 1, view.x(lon), view.y(lat), coloursOf(findings[index]).line);
    };
    const all = [...findings.keys()];
    for (const index of all.slice(0, NAMED_FIRST)) {
      addBadge(index);
      this.#name(view, labels, index, badges[index]);
    }
    all.slice(NAMED_FIRST).forEach(addBadge);
    for (const index of all.slice(NAMED_FIRST)) this.#name(view, labels, index, badges[index]);
    this.#badges = Array.from(badges, (room) => room && L.bounds([room[0], room[1]], [room[2], room[3]]));
  }

  /** From close by, each address stands where it is. A site's middle need not be at the address that names it. */
  #name(view: Viewport, labels: Labels, index: number, badge: Room | undefined): void {
    const finding = this.layer.findings[index];
    const { radius } = this.#rings[index];
    const ownStyle = { size: 12, colour: coloursOf(finding).line, emphasis: 'bold', spacing: 1 };
    const addresses = finding.addresses.slice(0, radius < ADDRESSES.leastRadius ? 0 : radius / ADDRESSES.pixelsEach);
    const mark = markOf(finding);
    const pin = (text: string, lon: number, lat: number, style: TextStyle) =>
      labels.pin(text, view.x(wrapped(lon, this.middle)), view.y(lat), style);

    const own = addresses.find(([address]) => address === finding.name);
    const isPinned = own && pin(`${mark}${finding.name}`, own[1], own[2], ownStyle);
    if (badge && !isPinned) {
      // A way such as "200 m S of Soho" says nothing that the map does not show.
      const isNamed = !WAY.test(finding.name) && labels.beside(`${mark}${finding.name}`, badge, ownStyle);
      if (!isNamed && mark) labels.beside(mark.trim(), badge, ownStyle);
    }
    for (const [address, lon, lat] of addresses) if (address !== finding.name) pin(address, lon, lat, ADDRESS_STYLE);
  }

  get #hasZones(): boolean {
    return this.layer.places.kind === 'zones';
  }

  #isTiny(finding: number): boolean {
    return this.#rings[finding].radius === LEAST_RADIUS;
  }

  #pathOf(view: Viewport, finding: number): Path2D {
    if (!this.#isTiny(finding)) return view.pathOf(this.#outlines[finding]);
    const { x, y } = this.#rings[finding].middle;
    const ring = new Path2D();
    ring.arc(x, y, LEAST_RADIUS, 0, 2 * Math.PI);
    return ring;
  }
}
