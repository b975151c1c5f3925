// The scans by brute force. It shares no code with src/.

import { haversineKm } from './reference.js';

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const range = (first, end) => Array.from({ length: end - first }, (_, index) => first + index);

/**
 * Each centre's best cylinder, best first. `cases[place][step]`; `centres[place]` is `[lon, lat]`.
 * `strata[step]` says which steps are compared with one another.
 */
export function bestCylinders(cases, centres, { maxKm = Infinity, maxSteps, recent = false, strata }) {
  const steps = range(0, cases[0].length);
  const total = sum(cases.flat());
  const casesIn = (places, some) => sum(places.map((place) => sum(some.map((step) => cases[place][step]))));
  const everywhere = range(0, centres.length);
  const stepsLike = (step) => steps.filter((other) => strata?.[other] === strata?.[step]);
  const shareOfStep = steps.map((step) => casesIn(everywhere, [step]) / casesIn(everywhere, stepsLike(step)) || 0);
  const windows = range(1, maxSteps + 1)
    .flatMap((length) => range(0, steps.length - length + 1).map((first) => range(first, first + length)))
    .filter((window) => !recent || window.at(-1) === steps.at(-1));

  const cylindersAround = (centre) => {
    const km = centres.map((other) => haversineKm(centres[centre], other));
    const circles = km
      .filter((radius) => radius <= maxKm)
      .map((radius) => ({ radius, places: everywhere.filter((place) => km[place] <= radius) }))
      .filter(({ places }) => casesIn(places, steps) <= total / 2);
    return circles.flatMap(({ radius, places }) => {
      const expectedAt = steps.map((step) => casesIn(places, stepsLike(step)) * shareOfStep[step]);
      return windows.map((window) => {
        const c = casesIn(places, window);
        const mu = sum(window.map((step) => expectedAt[step]));
        const score = c * Math.log(c / mu) + (total - c) * Math.log((total - c) / (total - mu));
        return { centre, radius, places, window, cases: c, expected: mu, score };
      });
    });
  };
  const byRank = (a, b) =>
    (Math.abs(b.score - a.score) > 1e-9 && b.score - a.score) ||
    a.places.length - b.places.length ||
    a.radius - b.radius;
  const isCandidate = ({ cases: c, expected }) => c >= 2 && c > expected + 1e-9;
  return everywhere
    .flatMap((centre) => cylindersAround(centre).filter(isCandidate).sort(byRank).slice(0, 1))
    .sort(byRank);
}

const xLogShare = (part, whole) => (part > 0 ? part * Math.log(part / whole) : 0);
const likelihood = (some, all) => xLogShare(some, all) + xLogShare(all - some, all);

/** Each centre's best circle, best first. A place is `{ centre, cases, base }`, and `model` is change, share or rate. */
export function bestComparedCircles(places, model, maxKm = Infinity) {
  const [C, N] = ['cases', 'base'].map((name) => sum(places.map((place) => place[name])));
  const scored = (members, radius) => {
    const [c, n] = ['cases', 'base'].map((name) => sum(members.map((place) => places[place][name])));
    const mu = (C * n) / N;
    const score =
      model === 'rate'
        ? xLogShare(c, mu) + xLogShare(C - c, C - mu)
        : likelihood(c, n) + likelihood(C - c, N - n) - likelihood(C, N);
    return { places: members, radius, cases: c, base: n, expected: mu, score };
  };
  const counts = ({ cases, base, expected, score }) =>
    base <= N / 2 && score > 1e-9 && (model === 'change' || (cases > expected && cases >= 2));
  const byRank = (a, b) =>
    (Math.abs(b.score - a.score) > 1e-9 && b.score - a.score) ||
    a.places.length - b.places.length ||
    a.radius - b.radius;
  const circlesAround = ({ centre }) => {
    const km = places.map((other) => haversineKm(centre, other.centre));
    const within = (radius) => range(0, places.length).filter((place) => km[place] <= radius);
    return km.filter((radius) => radius <= maxKm).map((radius) => scored(within(radius), radius));
  };
  return places.flatMap((place) => circlesAround(place).filter(counts).sort(byRank).slice(0, 1)).sort(byRank);
}

export function withoutOverlaps(cylinders) {
  const kept = [];
  for (const cylinder of cylinders) {
    if (!kept.some(({ places }) => places.some((place) => cylinder.places.includes(place)))) kept.push(cylinder);
  }
  return kept;
}
