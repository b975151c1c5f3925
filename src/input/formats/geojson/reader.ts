import { readHead } from '../../sources/bytes.js';
import type { FormatReader } from '../format.js';
import { packingOf } from './packing.js';
import { inspectPoints, type JsonLayout, readPoints } from './points.js';
import { readPolygons } from './polygons.js';

export const reader: FormatReader<JsonLayout> = {
  inspect: inspectPoints,
  divide: () => [],
  read: readPoints,
  readPolygons,
  readAsText: (content, mostBytes) => readHead(content.source, packingOf(content), mostBytes),
};
