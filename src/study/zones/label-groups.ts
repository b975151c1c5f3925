import { orderOf } from '../../base/arrays.js';

const LABELS_PER_YIELD = 1 << 15;

/** The zones that share each label, in the order of the labels' bytes. Each list ascends. */
export function* zonesByLabel(labels: string[]): Generator<void, number[][]> {
  const keys: string[] = [];
  for (const label of labels) {
    if (keys.push(bytesOf(label)) % LABELS_PER_YIELD === 0) yield;
  }
  const order = yield* orderOf(keys);
  const groups: number[][] = [];
  for (let at = 0; at < order.length; at++) {
    const isRepeat = at > 0 && keys[order[at]] === keys[order[at - 1]];
    if (isRepeat) groups[groups.length - 1].push(order[at]);
    else groups.push([order[at]]);
    if (at % LABELS_PER_YIELD === 0) yield;
  }
  return groups;
}

/** A character for each byte of UTF-8, as strings compare far faster than buffers do. */
function bytesOf(label: string): string {
  const isAscii = Buffer.byteLength(label) === label.length;
  return isAscii ? label : Buffer.from(label).toString('latin1');
}
