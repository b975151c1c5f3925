// Searches a shuffle for a circle that may reach a score. It works in single precision, four windows at a time, and errs
// towards "may": its caller scores what it finds exactly. ../circle-search.ts lays the memory out.
//
// A place's row holds its excess of cases over the expected ones, summed up to each step, and then its cases by stratum.
// A circle's row is the sum of its places' rows, and a window's excess is the difference of two of its entries.
//
// Four windows make a group: a vector of a row's entries as their starts, and one further on as their ends. The groups
// that share their starts grow longer by `endStride` bytes each, and a row's sums begin that far in, after its zeros.
//
// `scales` has 1/√share of each window, and 0 for a lane without one. Such a lane may read beyond its row, and then
// gives 0 or NaN, which `pmax` passes over as its second operand.

/** Each window's share of each of eight strata. */
const SHARES_BYTES: usize = 32;
/** An entry is a place, and the root of the circle's cases, which is negated where no circle ends. */
const ENTRY_BYTES: usize = 8;
/** The top bits of that root choose a line: a slope and an offset. */
export const LINE_SHIFT: u32 = 19;
/** A leap goes on until a window may have lost this share of the limit to what is expected. A short one does not pay. */
const LEAP_SHARE: f32 = 0.3;
const SHORTEST_LEAP_BYTES: usize = 4 * ENTRY_BYTES;

let rows: usize = 0;
let rowBytes: usize = 0;
let totalsOffset: usize = 0;
let circles: usize = 0;
let peaks: usize = 0;
let startBytes: usize = 0;
let endStride: usize = 0;
/** The length of the scales of the groups that share their starts. */
let scaleBytes: usize = 0;
let scales: usize = 0;
let shares: usize = 0;
let largestScale: f32 = 0;
/** How much one more case in a circle can lower a scaled excess. */
let mostFall: f32 = 0;
let total: f64 = 0;

export function setRows(address: usize, bytes: usize, totalsAt: usize, twoRows: usize, peaksAddress: usize): void {
  rows = address;
  rowBytes = bytes;
  totalsOffset = totalsAt;
  circles = twoRows;
  peaks = peaksAddress;
}

export function setWindows(
  startVectors: usize,
  groupsEach: usize,
  stride: usize,
  scalesAddress: usize,
  sharesAddress: usize,
): void {
  startBytes = 16 * startVectors;
  scaleBytes = 16 * groupsEach;
  endStride = stride;
  scales = scalesAddress;
  shares = sharesAddress;
}

export function setBounds(mostScale: f32, fall: f32, allCases: f64): void {
  largestScale = mostScale;
  mostFall = fall;
  total = allCases;
}

/** The largest (excess − offset) / √share of a row's windows, or 0. */
function peakOf(row: usize, offset: f32): f32 {
  const offsets = f32x4.splat(offset);
  const stride = endStride;
  let peak = f32x4.splat(0);
  let scale = scales;
  for (let start = row; start < row + startBytes; start += 16) {
    const base = f32x4.add(v128.load(start), offsets);
    for (let end = start + stride, last = scale + scaleBytes; scale < last; scale += 16, end += stride) {
      peak = f32x4.pmax(peak, f32x4.mul(f32x4.sub(v128.load(end), base), v128.load(scale)));
    }
  }
  peak = f32x4.pmax(peak, v128.shuffle<f32>(peak, peak, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmax(peak, v128.shuffle<f32>(peak, peak, 1, 0, 3, 2)), 0);
}

/**
 * Writes a place's sums of excess, and notes how much it can add to a circle's peak at most. For each sum in turn,
 * `steps` has the offsets of two f64s, into the place's cases and into its totals, and then the step's share of those.
 */
export function loadPlace(place: usize, cases: usize, totals: usize, steps: usize, count: usize): void {
  const row = rows + place * rowBytes;
  let excess: f64 = 0;
  for (let sum = row + endStride, end = sum + count * 4; sum < end; sum += 4, steps += 16) {
    excess += load<f64>(cases + load<u32>(steps)) - load<f64>(totals + load<u32>(steps, 4)) * load<f64>(steps, 8);
    store<f32>(sum, f32(excess));
  }
  store<f32>(peaks + place * 4, peakOf(row, 0));
}

function expectedIn(circle: usize, window: usize): f64 {
  const totals = circle + totalsOffset;
  const windowShares = shares + window * SHARES_BYTES;
  const sums = f32x4.add(
    f32x4.mul(v128.load(totals), v128.load(windowShares)),
    f32x4.mul(v128.load(totals, 16), v128.load(windowShares, 16)),
  );
  const firstHalf = f32x4.extract_lane(sums, 0) + f32x4.extract_lane(sums, 1);
  return f64(firstHalf + f32x4.extract_lane(sums, 2) + f32x4.extract_lane(sums, 3));
}

function reaches(score: f64, excess: f64, expected: f64): bool {
  const cases = expected + excess;
  if (excess <= 0 || cases < 1.5) return false;
  return cases * Math.log1p(excess / expected) + (total - cases) * Math.log1p(-excess / (total - expected)) >= score;
}

/** Scores the circle's windows that are above the limit. */
function mayReach(circle: usize, score: f64, offset: f32, limit: f32): bool {
  const offsets = f32x4.splat(offset);
  const limits = f32x4.splat(limit);
  let scale = scales;
  for (let start = circle; start < circle + startBytes; start += 16) {
    for (let end = start + endStride, last = scale + scaleBytes; scale < last; scale += 16, end += endStride) {
      const scaled = f32x4.mul(f32x4.sub(v128.load(end), f32x4.add(v128.load(start), offsets)), v128.load(scale));
      for (let lanes = i32x4.bitmask(f32x4.gt(scaled, limits)); lanes !== 0; lanes &= lanes - 1) {
        const lane = usize(ctz(lanes));
        const excess = f64(load<f32>(end + lane * 4) - load<f32>(start + lane * 4));
        if (reaches(score, excess, expectedIn(circle, (scale - scales) / 4 + lane))) return true;
      }
    }
  }
  return false;
}

function rootOf(entry: usize): f32 {
  return abs(load<f32>(entry, 4));
}

function lineOf(entry: usize, lines: usize): usize {
  return lines + usize(reinterpret<u32>(rootOf(entry)) >> LINE_SHIFT) * 8;
}

function casesIn(row: usize): f32 {
  let cases: f32 = 0;
  for (let at = totalsOffset; at < rowBytes; at += 4) cases += load<f32>(row + at);
  return cases;
}

/** Writes a circle's row as it is with the entries from `first` up to `end`. Rows are whole multiples of 64 bytes. */
function addRows(circle: usize, first: usize, end: usize, into: usize): void {
  const bytes = rowBytes;
  for (let at: usize = 0; at < bytes; at += 64) {
    const column = rows + at;
    let a = v128.load(circle + at);
    let b = v128.load(circle + at, 16);
    let c = v128.load(circle + at, 32);
    let d = v128.load(circle + at, 48);
    for (let entry = first; entry < end; entry += ENTRY_BYTES) {
      const row = column + usize(load<u32>(entry)) * bytes;
      a = f32x4.add(a, v128.load(row));
      b = f32x4.add(b, v128.load(row, 16));
      c = f32x4.add(c, v128.load(row, 32));
      d = f32x4.add(d, v128.load(row, 48));
    }
    v128.store(into + at, a);
    v128.store(into + at, b, 16);
    v128.store(into + at, c, 32);
    v128.store(into + at, d, 48);
  }
}

/**
 * Grows a circle over the entries from `first` up to `end`. Returns the size of the first one beyond the size `tried`
 * that may reach the score, or 0.
 */
export function searchCircles(first: usize, end: usize, tried: usize, lines: usize, score: f64): usize {
  let circle = circles;
  let ahead = circles + rowBytes;
  memory.fill(circle, 0, rowBytes);

  // The peak is measured only when it could have risen to the limit since it was last measured, with `lastOffset`.
  let mostPeak: f32 = 0;
  let lastOffset: f32 = 0;
  let added = first;
  let nextLeap = first;
  for (let entry = first; entry < end; entry += ENTRY_BYTES) {
    mostPeak += load<f32>(peaks + usize(load<u32>(entry)) * 4);
    const root = load<f32>(entry, 4);
    if (root < 0) continue;
    const line = inline.always(lineOf(entry, lines));
    const limit = load<f32>(line) * root;
    const offset = load<f32>(line, 4);
    const drop = lastOffset - offset;
    if (mostPeak + (drop + abs(drop)) * 0.5 * largestScale <= limit) continue;
    lastOffset = offset;
    inline.always(addRows(circle, added, entry + ENTRY_BYTES, circle));
    added = entry + ENTRY_BYTES;

    // A circle has no more cases than a larger one, so one measurement further out can clear all those in between.
    const furthestRoot = sqrt(root * root + (LEAP_SHARE * limit) / mostFall);
    let far = added;
    while (entry >= nextLeap && far < end && rootOf(far) <= furthestRoot) far += ENTRY_BYTES;
    if (far - entry > SHORTEST_LEAP_BYTES) {
      nextLeap = far;
      inline.always(addRows(circle, added, far, ahead));
      mostPeak = inline.always(peakOf(ahead, offset));
      if (mostPeak + mostFall * (casesIn(ahead) - casesIn(circle)) <= limit) {
        const behind = circle;
        circle = ahead;
        ahead = behind;
        added = far;
        entry = far - ENTRY_BYTES;
        continue;
      }
    }

    mostPeak = inline.always(peakOf(circle, offset));
    const size = (entry - first) / ENTRY_BYTES + 1;
    if (mostPeak > limit && size > tried && mayReach(circle, score, offset, limit)) return size;
  }
  return 0;
}
