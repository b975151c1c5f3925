const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);
/** From here out, subtracting the centre from 1 would lose digits. */
const TAIL_FROM_Z = 2;
/** Its p is below the smallest double. */
const LARGEST_Z = 40;

/** The chance that a standard normal value lies further from 0 than `z`, to about 13 digits however far out. */
export function twoSidedP(z: number): number {
  const size = Math.abs(z);
  const density = Math.exp((-size * size) / 2) / ROOT_TWO_PI;
  if (size < TAIL_FROM_Z) return 1 - 2 * density * centreSeries(size);
  return (2 * density) / tailFraction(size);
}

/** The sum in Φ(z) − ½ = φ(z)·(z + z³/3 + z⁵/(3·5) + …), up to the first term too small to change it. */
function centreSeries(z: number): number {
  let sum = 0;
  let term = z;
  for (let odd = 3; sum + term !== sum; odd += 2) {
    sum += term;
    term *= (z * z) / odd;
  }
  return sum;
}

/** Laplace's continued fraction in 1 − Φ(z) = φ(z) / (z + 1/(z + 2/(z + …))). It converges faster further out. */
function tailFraction(z: number): number {
  const levels = Math.ceil(12 + 420 / (z * z));
  let fraction = z;
  for (let level = levels; level > 0; level--) fraction = z + level / fraction;
  return fraction;
}

/** The least |z| whose two-sided p is at most `p`. Bisects until no double lies between the bounds. */
export function criticalZ(p: number): number {
  let low = 0;
  let high = LARGEST_Z;
  let middle = high / 2;
  while (middle > low && middle < high) {
    if (twoSidedP(middle) <= p) high = middle;
    else low = middle;
    middle = (low + high) / 2;
  }
  return high;
}
