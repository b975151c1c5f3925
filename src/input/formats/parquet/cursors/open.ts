import type { SeekableFile } from '../file.js';
import { isFlat, type Leaf, type ParquetColumn } from '../schema.js';
import type { Cursor } from './cursor.js';
import { FlatCursor } from './flat.js';
import { NestedCursor } from './nested.js';
import { PointCursor } from './point.js';

export function openCursor(file: SeekableFile, column: ParquetColumn): Cursor {
  if (isFlat(column.tree)) return new FlatCursor(file, column.leaves[0]);
  const x = fieldNamed(column, 'x');
  const y = fieldNamed(column, 'y');
  if (x && y) return new PointCursor([new FlatCursor(file, x), new FlatCursor(file, y)]);
  return new NestedCursor(file, column);
}

/** A field right inside a struct, with one value to a row. */
function fieldNamed({ tree, leaves }: ParquetColumn, name: string): Leaf | undefined {
  const field = tree.children.find(({ element }) => element.name === name);
  return leaves.find((leaf) => leaf.path.at(-1) === field && leaf.mostRepetition === 0);
}
