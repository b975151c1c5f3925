// The zones of `--overlay`.

import type { Outline, Polygon } from '../../analysis/geometry/geometry.js';
import { failure } from '../../base/errors.js';
import { grouped } from '../../base/phrases.js';
import { commonText, nameProperties, readsAsName } from '../../input/zones/names.js';
import { type Zone, zonesOf } from '../../input/zones/zones.js';
import type { Context } from '../../study/context.js';
import type { Overlay } from './data.js';
import { MOST_ZONES, shapesOf } from './shapes.js';

const LONGEST_LABEL = 60;

export async function readOverlay(context: Context, path: string): Promise<Overlay> {
  // The task's own options are about its points and its zones, and not about this file.
  const file = await context.openZones(path, {});
  // Features that share a name are meant to be drawn as one.
  const zones = zonesOf(file, {}, () => {});
  if (zones.length === 0) context.warn(`${path} has no zones, so --overlay draws nothing`);
  if (zones.length > MOST_ZONES) {
    throw failure(
      `${path} has ${grouped(zones.length)} zones, and --overlay draws at most ${grouped(MOST_ZONES)}`,
      'Give a file of larger zones, or of those in the study area.',
    );
  }
  const named = byName(zones, file.properties);
  const outlines = [...named.values()].map((polygons): Outline => ({ kind: 'polygons', polygons }));
  return {
    labels: [...named.keys()].map((label) => label.slice(0, LONGEST_LABEL)),
    shapes: await shapesOf(outlines),
  };
}

/** Zones of one name get one label, as the islands of a borough should. */
function byName(zones: Zone[], properties: string[]): Map<string, Polygon[]> {
  const isText = (property: string) => zones.every((zone) => readsAsName(commonText(zone, property)));
  const nameProperty = nameProperties(zones, properties)[0] ?? properties.find(isText);
  const named = new Map<string, Polygon[]>();
  for (const zone of zones) {
    const name = (nameProperty && commonText(zone, nameProperty)) || zone.label;
    const polygons = named.get(name) ?? [];
    for (const polygon of zone.shape) polygons.push(polygon);
    named.set(name, polygons);
  }
  return named;
}
