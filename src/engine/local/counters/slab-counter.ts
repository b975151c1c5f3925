import { type Axis, type SlabIndex, sumSlabs } from '../../../analysis/indexes/slabs.js';
import type { Points } from '../../../analysis/points.js';
import { Workspace } from './workspace.js';

export function slabCounter(index: SlabIndex): { add(points: Points): void; finish(): Float64Array } {
  const space = new Workspace();
  const { loops, cells } = space;
  const columns = index.x.cuts.length;
  const counts = space.allocate(Float64Array, columns * index.y.cuts.length);
  const copyIn = space.column();
  const along = ({ min, scale, lookup, cuts }: Axis, stride: number) => {
    const axis = space.allocate(Float64Array, [min, scale, lookup.length - 1]).byteOffset;
    const [steps, edges] = [
      space.allocate(Int32Array, lookup).byteOffset,
      space.allocate(Float64Array, cuts).byteOffset,
    ];
    return (values: Float64Array, count: number) =>
      loops.addSlabs(count, copyIn(values, count), axis, steps, edges, stride, cells.byteOffset);
  };
  const [setRows, addColumns] = [along(index.y, 0), along(index.x, columns)];
  return {
    add({ x, y, count }) {
      setRows(y, count);
      addColumns(x, count);
      loops.tally(count, cells.byteOffset, counts.byteOffset);
    },
    finish: () => sumSlabs(index, counts),
  };
}
