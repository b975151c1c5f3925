import { type Axis, type SlabIndex, sumSlabs } from '../../analysis/count-in-rectangles.js';
import type { Points } from '../../analysis/geometry/points.js';
import { Workspace } from './workspace.js';

export function slabCounter(index: SlabIndex): { add(points: Points): void; finish(): Float64Array } {
  const columns = index.x.cuts.length;
  const cellCount = columns * index.y.cuts.length;
  const space = new Workspace(cellCount * Float64Array.BYTES_PER_ELEMENT);
  const { loops, cells } = space;
  const counts = space.allocate(Float64Array, cellCount);
  const copyIn = space.columnCopier();
  const slabAdder = ({ min, scale, lookup, cuts }: Axis, stride: number) => {
    const axisAddress = space.allocate(Float64Array, [min, scale, lookup.length - 1]).byteOffset;
    const lookupAddress = space.allocate(Int32Array, lookup).byteOffset;
    const cutsAddress = space.allocate(Float64Array, cuts).byteOffset;
    return (values: Float64Array, count: number) => {
      const valuesAddress = copyIn(values, count);
      loops.addSlabs(count, valuesAddress, axisAddress, lookupAddress, cutsAddress, stride, cells.byteOffset);
    };
  };
  // A cell's number is row × columns + column. The stride of 0 discards the numbers of the batch before.
  const setRows = slabAdder(index.y, 0);
  const addColumns = slabAdder(index.x, columns);
  return {
    add({ x, y, count }) {
      setRows(y, count);
      addColumns(x, count);
      loops.tally(count, cells.byteOffset, counts.byteOffset);
    },
    finish: () => sumSlabs(index, counts),
  };
}
