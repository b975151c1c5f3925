import { isFlat, type Leaf, type ParquetColumn } from '../schema.js';
import type { Cursor } from './cursor.js';
import { FlatCursor } from './flat.js';
import { NestedCursor } from './nested.js';
import { PointCursor } from './point.js';

export function cursorFor(column: ParquetColumn): Cursor {
  if (isFlat(column.tree)) return new FlatCursor(column.leaves[0]);
  const x = fieldNamed(column, 'x');
  const y = fieldNamed(column, 'y');
  if (x && y) return new PointCursor([new FlatCursor(x), new FlatCursor(y)]);
  return new NestedCursor(column);
}

/** A field right inside a struct, with one value to a row. */
function fieldNamed({ tree, leaves }: ParquetColumn, name: string): Leaf | undefined {
  const field = tree.children.find(({ element }) => element.name === name);
  return leaves.find((leaf) => leaf.path.at(-1) === field && leaf.mostRepetition === 0);
}
