// Reads JSON as a table: a column for each property, and then the geometry.

import { closeSync, readSync } from 'node:fs';
import { isOnGlobe } from '../../../analysis/geometry/geometry.js';
import { failure } from '../../../base/errors.js';
import { quoted } from '../../../base/phrases.js';
import type { InputOptions, Needs } from '../../columns/columns.js';
import { parsePoint } from '../../columns/values/point.js';
import type { RawBatch } from '../../rows/batch.js';
import { openFile, type Packing, readHead } from '../../sources/bytes.js';
import { Pipe } from '../../sources/pipe.js';
import type { Source } from '../../sources/source.js';
import type { Content, FormatReader, Inspection, Part } from '../format.js';
import { type RowTable, readsGeometry, rowTableReader, type TableLayout, type TableRow } from '../row-table.js';
import { decodeText } from '../text/records.js';
import { type Feature, FeatureStream, type JsonPacking, jsonChunks, packingOf } from './features.js';
import { geometryText, type Path, plainPoint, propertyText, surveyFeatures } from './fields.js';
import { openPolygons } from './polygons.js';

export const reader: FormatReader<JsonLayout> = {
  inspect: inspectPoints,
  divide: () => [],
  read: readPoints,
  openPolygons,
  readAsText: (content, mostBytes) => readHead(content.source, packingOf(content), mostBytes),
};

const MOST_FEATURE_BYTES = 64 << 20;
const TAIL_BYTES = 64 << 10;

interface JsonLayout extends TableLayout {
  packing: JsonPacking;
  paths: Path[];
  hasGeometry: boolean;
  /** Whether the points are taken for degrees because no `crs` has been seen, though one may yet come. */
  assumesNoCrs: boolean;
}

async function inspectPoints(
  content: Content,
  options: InputOptions,
  needs: Needs,
): Promise<Inspection<JsonLayout> | undefined> {
  const { source } = content;
  const packing = packingOf(content, options.encoding);
  const stream = featuresOf(source, packing, options.layer);
  const { paths, hasGeometry, sample, reachedEnd } = await surveyFeatures(stream);
  const mayStateCrsLater = hasGeometry && !reachedEnd && stream.crs === undefined;
  const seeksCrs = mayStateCrsLater && (looksProjected(sample) || endsWithCrs(source, packing));
  const crs = seeksCrs ? await finalCrs(featuresOf(source, packing, options.layer)) : stream.crs;

  const table = { ...tableOf({ packing, paths, hasGeometry }, [sample]), crs };
  const inspection = await rowTableReader(async () => table).inspect(content, options, needs);
  if (!inspection) return undefined;
  const statesNoCrs = crs === undefined && options.crs === undefined;
  const assumesNoCrs = statesNoCrs && readsGeometry(inspection.findings.columns, table);
  return { ...inspection, layout: { ...inspection.layout, packing, paths, hasGeometry, assumesNoCrs } };
}

function readPoints(part: Part<JsonLayout>): AsyncIterable<RawBatch> {
  const { source, layout } = part.file;
  return rowTableReader(async () => tableOf(layout, allFeatures(source, layout))).read(part);
}

function featuresOf(source: Source, packing: JsonPacking, layer: string | undefined): FeatureStream {
  const reading = { decode: decodeText, mostBytes: MOST_FEATURE_BYTES, layer };
  return new FeatureStream(source.name, jsonChunks(source, packing, 'points'), reading);
}

async function* allFeatures(source: Source, { packing, assumesNoCrs, options }: JsonLayout): AsyncGenerator<Feature[]> {
  const stream = featuresOf(source, packing, options.layer);
  for await (const features of stream.batches()) {
    if (assumesNoCrs && stream.crs !== undefined) {
      throw failure(
        `${source.name} states its coordinate system only after features that were read as WGS 84`,
        `State it beforehand, with --crs ${quoted(stream.crs)}.`,
      );
    }
    yield features;
  }
}

function tableOf(
  { packing, paths, hasGeometry }: Pick<JsonLayout, 'packing' | 'paths' | 'hasGeometry'>,
  batches: AsyncIterable<Feature[]> | Iterable<Feature[]>,
): RowTable {
  const names = paths.map((path) => path.join('.'));
  if (hasGeometry) names.push('geometry');
  const rowOf = (feature: Feature): TableRow => ({
    fieldAt: (column) =>
      column < paths.length ? propertyText(feature, paths[column]) : geometryText(feature.geometry),
    point: plainPoint(feature.geometry),
  });
  async function* rows() {
    for await (const features of batches) yield features.map(rowOf);
  }
  const json = hasGeometry ? 'GeoJSON' : 'JSON rows';
  return {
    description: `${packing.gzip ? 'gzip, ' : ''}${packing.isKml ? 'KML' : json}`,
    names,
    width: names.length,
    geometryColumn: hasGeometry ? paths.length : undefined,
    firstLine: 1,
    rows: rows(),
  };
}

function looksProjected(sample: Feature[]): boolean {
  return sample.some(({ geometry }) => {
    const point = parsePoint(geometryText(geometry));
    return point !== undefined && !isOnGlobe(...point);
  });
}

/** Only a plain file shows its end without being read through. */
function endsWithCrs(source: Source, { gzip }: Packing): boolean {
  if (source instanceof Pipe || gzip) return false;
  const tail = Buffer.alloc(TAIL_BYTES);
  const fd = openFile(source.name);
  try {
    readSync(fd, tail, 0, tail.length, Math.max(0, source.size - tail.length));
    return tail.includes('"crs"');
  } finally {
    closeSync(fd);
  }
}

async function finalCrs(stream: FeatureStream): Promise<string | undefined> {
  for await (const _ of stream.batches()) if (stream.crs !== undefined) break;
  return stream.crs;
}
