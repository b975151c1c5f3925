/** Multiplying by large odd numbers mixes the high bits best, so those are folded into the low ones. */
export function hashOfPair(x: number, y: number): number {
  const mixed = Math.imul(Math.imul(x, 0x9e3779b1) + y, 0x85ebca6b);
  return mixed ^ (mixed >>> 15);
}
