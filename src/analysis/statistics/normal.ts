const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/** The chance that a standard normal value lies further from 0 than `z`, to about 13 digits however far out. */
export function twoSidedP(z: number): number {
  const size = Math.abs(z);
  const density = Math.exp((-size * size) / 2) / ROOT_TWO_PI;
  if (size < 2) {
    // Φ(z) − ½ = φ(z)·(z + z³/3 + z⁵/(3·5) + …)
    let sum = 0;
    for (let term = size, odd = 3; sum + term !== sum; term *= (size * size) / odd, odd += 2) sum += term;
    return 1 - 2 * density * sum;
  }
  // Laplace's continued fraction gives the tail itself, so nothing cancels: φ(z) / (z + 1/(z + 2/(z + …))).
  let fraction = size;
  for (let depth = Math.ceil(12 + 420 / (size * size)); depth > 0; depth--) fraction = size + depth / fraction;
  return (2 * density) / fraction;
}

/** The least |z| whose two-sided p is at most `p`. */
export function criticalZ(p: number): number {
  let [low, high] = [0, 40];
  for (let middle = 20; middle > low && middle < high; middle = (low + high) / 2) {
    if (twoSidedP(middle) <= p) high = middle;
    else low = middle;
  }
  return high;
}
