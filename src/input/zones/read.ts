import { joined } from '../../analysis/shared-arrays.js';
import { failure } from '../../messages/errors.js';
import type { InputOptions } from '../columns/columns.js';
import { recognise } from '../formats/recognise.js';
import { isJson } from '../formats/text/content.js';
import { readWhole } from '../formats/whole-file.js';
import { withFileAndLine } from '../rows/line-error.js';
import { Pipe } from '../sources/pipe.js';
import type { Sources } from '../sources/sources.js';
import type { PolygonLayer, ZoneSource } from './layer.js';
import { parseRectangles } from './rectangles.js';
import { scanCorners } from './scanned.js';

interface ZoneFile {
  name: string;
  bytes: Buffer;
}

/** Reads rectangles or GeoJSON polygons from a file, or from all the files that a path stands for. */
export async function readZones(sources: Sources, path: string, options: InputOptions): Promise<ZoneSource> {
  const layers: PolygonLayer[] = [];
  const files: ZoneFile[] = [];
  for (const source of await sources.list(path)) {
    if (source instanceof Pipe) source.hold();
    const { format, content } = await recognise(source);
    const reader = await format.load();
    if (reader.readPolygons) layers.push(await reader.readPolygons(content, options));
    else files.push({ name: source.name, bytes: await readWhole(source) });
  }
  if (layers.length > 0 && files.length > 0) {
    throw failure(`${path} holds both GeoJSON and rectangles`, 'Give zones of one kind.');
  }
  if (layers.length > 0) return { kind: 'layers', layers };
  const lists = files.map(rectanglesOf);
  return {
    kind: 'rectangles',
    labels: lists.flatMap(({ labels }) => labels),
    corners: joined(lists.map(({ corners }) => corners)),
  };
}

/** Rectangles without their labels. A join may have millions, so the scanner reads them where it can. */
export async function readCorners(sources: Sources, path: string): Promise<Float64Array> {
  const files = await readFiles(sources, path);
  if (files.some(({ bytes }) => isJson(bytes))) {
    throw failure(
      `${path} holds polygons, and a join takes rectangles`,
      'To count points per polygon, use hotzoneanalysis.',
    );
  }
  return joined(files.map((file) => scanCorners(file.bytes) ?? rectanglesOf(file).corners));
}

async function readFiles(sources: Sources, path: string): Promise<ZoneFile[]> {
  const files: ZoneFile[] = [];
  for (const source of await sources.list(path)) files.push({ name: source.name, bytes: await readWhole(source) });
  return files;
}

function rectanglesOf({ name, bytes }: ZoneFile) {
  try {
    return parseRectangles(bytes);
  } catch (error) {
    throw withFileAndLine(error, name);
  }
}
