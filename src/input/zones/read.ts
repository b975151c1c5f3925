import { joined } from '../../base/arrays.js';
import { failure } from '../../base/errors.js';
import type { InputOptions } from '../columns/columns.js';
import { NoPolygons } from '../formats/polygons.js';
import { text } from '../formats/text/reader.js';
import { mentionsPolygon } from '../formats/wkt.js';
import { dataSources } from '../members.js';
import { readWhole, recognise } from '../recognise.js';
import { LineError, withFileAndLine } from '../rows/batch.js';
import { Pipe } from '../sources/pipe.js';
import type { Source } from '../sources/source.js';
import type { Sources } from '../sources/sources.js';
import type { PolygonLayer, ZoneSource } from './layer.js';
import { parseRectangles, type RectangleList } from './rectangles.js';
import { scanCorners } from './scanned.js';

/** Text is judged by this much of its start. */
const START_BYTES = 64 << 10;
const LINES_TESTED = 20;

interface RectangleFile {
  name: string;
  bytes: Buffer;
}

type ZoneFile = RectangleFile | PolygonLayer;

const isLayer = (file: ZoneFile) => 'features' in file;
const isRectangles = (file: ZoneFile) => 'bytes' in file;

/** Reads rectangles or polygons from a file, or from all the files that a path stands for. */
export async function readZones(sources: Sources, path: string, options: InputOptions): Promise<ZoneSource> {
  const files = await readFiles(sources, path, options);
  const layers = files.filter(isLayer);
  if (layers.length > 0 && layers.length < files.length) {
    throw failure(`${path} holds both polygons and rectangles`, 'Give zones of one kind.');
  }
  if (layers.length > 0) return { kind: 'layers', layers: await Promise.all(layers.map(inDegrees)) };
  const lists: RectangleList[] = [];
  for (const file of files.filter(isRectangles)) lists.push(await rectanglesOf(file));
  return {
    kind: 'rectangles',
    // `flatMap` would take a second over millions of them.
    labels: ([] as string[]).concat(...lists.map(({ labels }) => labels)),
    corners: joined(lists.map(({ corners }) => corners)),
  };
}

async function inDegrees(layer: PolygonLayer): Promise<PolygonLayer> {
  if (layer.crs === undefined) return layer;
  const { layerInDegrees } = await import('./in-degrees.js');
  return layerInDegrees(layer);
}

/** Rectangles without their labels. A join may have millions, so the scanner reads them where it can. */
export async function readCorners(sources: Sources, path: string, options: InputOptions): Promise<Float64Array> {
  const files = await readFiles(sources, path, options);
  if (!files.every(isRectangles)) {
    throw failure(
      `${path} holds polygons, and a join takes rectangles`,
      'To count points per polygon, use hotzoneanalysis.',
    );
  }
  const corners: ArrayLike<number>[] = [];
  for (const file of files) corners.push(scanCorners(file.bytes) ?? (await rectanglesOf(file)).corners);
  return joined(corners);
}

async function readFiles(sources: Sources, path: string, options: InputOptions): Promise<ZoneFile[]> {
  const columnsOf = (member: Source) => zoneColumns(member, options);
  const files: ZoneFile[] = [];
  for (const source of await dataSources(sources, path, { layer: options.layer, columnsOf, takesAnyNamed: false })) {
    files.push(await readFile(source, options));
  }
  return files;
}

async function readFile(source: Source, options: InputOptions): Promise<ZoneFile> {
  const { name } = source;
  // Another task may want the same file.
  if (source instanceof Pipe) source.hold();
  const { format, content } = await recognise(source);
  if (format !== text) {
    const reader = await format.load();
    if (reader.readPolygons) return reader.readPolygons(content, options);
    throw failure(`${name} is ${format.name}, which is read only for points`, 'Save the zones as CSV.');
  }
  const bytes = await readWhole(source);
  if (!(await isPolygonTable(bytes))) return { name, bytes };
  const { parsePolygonTable } = await import('../formats/text/polygons.js');
  return parsePolygonTable(name, bytes, options.encoding);
}

/** A table that has the corners of rectangles as well as polygons is read as rectangles. */
async function isPolygonTable(bytes: Buffer): Promise<boolean> {
  const start = bytes.toString('utf8', 0, START_BYTES);
  if (!mentionsPolygon(start)) return false;
  const wholeLines = bytes.length > START_BYTES ? start.slice(0, start.lastIndexOf('\n') + 1) : start;
  return wholeLines === '' || !(await areRectangles(Buffer.from(wholeLines)));
}

async function areRectangles(bytes: Buffer): Promise<boolean> {
  try {
    await parseRectangles(bytes);
    return true;
  } catch (error) {
    if (error instanceof LineError) return false;
    throw error;
  }
}

/** By which the members of an archive are compared. Nothing for a member that holds no zones. */
async function zoneColumns(member: Source, options: InputOptions): Promise<string | undefined> {
  try {
    const file = await readFile(member, options);
    // Two layers are seldom parts of one map. More often they are the same wards in different years.
    if (isLayer(file)) return `polygons of ${file.name}`;
    // One line is enough, so that a file with a bad one is reported rather than passed over.
    const firstLines = file.bytes.toString('utf8', 0, START_BYTES).split(/[\r\n]+/, LINES_TESTED);
    for (const line of firstLines) {
      if (/\w/.test(line) && (await areRectangles(Buffer.from(line)))) return 'rectangles';
    }
    return undefined;
  } catch (error) {
    if (error instanceof NoPolygons) return undefined;
    throw error;
  }
}

async function rectanglesOf({ name, bytes }: RectangleFile): Promise<RectangleList> {
  try {
    return await parseRectangles(bytes);
  } catch (error) {
    throw withFileAndLine(error, name);
  }
}
