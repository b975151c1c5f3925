import type { Zones } from '../../analysis/zones.js';
import { failure, usageError } from '../../errors.js';
import { Stop, stopAt } from '../batch.js';
import { isJson } from '../content.js';
import { decodeText } from '../records.js';
import type { Sources } from '../sources.js';
import { readWhole } from '../whole-file.js';
import { parsePolygonZones } from './geojson.js';
import { parseRectangles } from './rectangles.js';

/** Reads rectangles or GeoJSON polygons from a file, or from all the files that a path stands for. */
export async function readZones(sources: Sources, path: string, nameProperty?: string): Promise<Zones> {
  const files: { name: string; bytes: Buffer }[] = [];
  for (const source of await sources.list(path)) files.push({ name: source.name, bytes: await readWhole(source) });

  const json = files.filter(({ bytes }) => isJson(bytes));
  if (json.length > 0 && json.length < files.length) {
    throw failure(`${path} holds both GeoJSON and rectangles`, 'Give zones of one kind.');
  }
  if (json.length > 0) {
    return parsePolygonZones(
      json.map(({ name, bytes }) => ({ name, text: decodeText(bytes) })),
      nameProperty,
    );
  }
  if (nameProperty !== undefined) throw usageError(`--zone-name is for GeoJSON zones, and ${path} holds rectangles`);

  const lists = files.map(({ name, bytes }) => {
    try {
      return parseRectangles(bytes);
    } catch (error) {
      throw error instanceof Stop ? stopAt(name, 0, error) : error;
    }
  });
  const corners = Float64Array.from(lists.flatMap((list) => list.corners));
  return { kind: 'rectangles', labels: lists.flatMap((list) => list.labels), corners };
}
