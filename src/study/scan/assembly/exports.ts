// Searches a shuffle for a circle that may reach a score. It works in single precision, four windows at a time, and errs
// towards "may": its caller scores what it finds exactly. ../circle-search.ts lays the memory out.
//
// A place's row holds its excess of cases over the expected ones, summed up to each step, and then its cases by stratum.
// A circle's row is the sum of its places' rows, and a window's excess is the difference of two of its entries.

/** A group is four windows: the offsets into a row of their ends and of their starts, and 1/√share of each. */
const GROUP_BYTES: usize = 32;
const STARTS: usize = 4;
const SCALES: usize = 16;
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
let circle: usize = 0;
let groups: usize = 0;
let groupsEnd: usize = 0;
let shares: usize = 0;
let peaks: usize = 0;
let largestScale: f32 = 0;
/** How much one more case in a circle can lower a scaled excess. */
let mostFall: f32 = 0;
let total: f64 = 0;

export function setRows(
  address: usize,
  bytes: usize,
  totalsAt: usize,
  circleAddress: usize,
  peaksAddress: usize,
): void {
  rows = address;
  rowBytes = bytes;
  totalsOffset = totalsAt;
  circle = circleAddress;
  peaks = peaksAddress;
}

export function setWindows(
  address: usize,
  count: usize,
  sharesAddress: usize,
  mostScale: f32,
  fall: f32,
  allCases: f64,
): void {
  groups = address;
  groupsEnd = address + count * GROUP_BYTES;
  shares = sharesAddress;
  largestScale = mostScale;
  mostFall = fall;
  total = allCases;
}

function scaledExcesses(row: usize, group: usize, offset: v128): v128 {
  const excess = f32x4.sub(v128.load(row + load<u32>(group)), v128.load(row + load<u32>(group, STARTS)));
  return f32x4.mul(f32x4.sub(excess, offset), v128.load(group, SCALES));
}

/** The largest (excess − offset) / √share of a row's windows, or 0. */
function peakOf(row: usize, offset: f32): f32 {
  const offsets = f32x4.splat(offset);
  let peak = f32x4.splat(0);
  for (let group = groups, end = groupsEnd; group < end; group += GROUP_BYTES) {
    peak = f32x4.pmax(peak, inline.always(scaledExcesses(row, group, offsets)));
  }
  peak = f32x4.pmax(peak, v128.shuffle<f32>(peak, peak, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmax(peak, v128.shuffle<f32>(peak, peak, 1, 0, 3, 2)), 0);
}

/** Notes how much each place can add to a circle's peak at most. */
export function measurePlaces(count: usize): void {
  for (let place: usize = 0; place < count; place++) store<f32>(peaks + place * 4, peakOf(rows + place * rowBytes, 0));
}

function expectedIn(window: usize): f64 {
  const totals = circle + totalsOffset;
  const windowShares = shares + window * SHARES_BYTES;
  const sums = f32x4.add(
    f32x4.mul(v128.load(totals), v128.load(windowShares)),
    f32x4.mul(v128.load(totals, 16), v128.load(windowShares, 16)),
  );
  const firstHalf = f32x4.extract_lane(sums, 0) + f32x4.extract_lane(sums, 1);
  return f64(firstHalf + f32x4.extract_lane(sums, 2) + f32x4.extract_lane(sums, 3));
}

/** Scores the circle's windows that are above the limit. */
function mayReach(score: f64, offset: f32, limit: f32): bool {
  const offsets = f32x4.splat(offset);
  const limits = f32x4.splat(limit);
  for (let group = groups; group < groupsEnd; group += GROUP_BYTES) {
    let lanes = i32x4.bitmask(f32x4.gt(inline.always(scaledExcesses(circle, group, offsets)), limits));
    for (; lanes !== 0; lanes &= lanes - 1) {
      const lane = usize(ctz(lanes));
      const first = load<f32>(circle + load<u32>(group, STARTS) + lane * 4);
      const excess = f64(load<f32>(circle + load<u32>(group) + lane * 4) - first);
      const expected = expectedIn(((group - groups) / GROUP_BYTES) * 4 + lane);
      const cases = expected + excess;
      if (excess <= 0 || cases < 1.5) continue;
      if (excess * excess * (1 / expected + 1 / (total - cases)) < 2 * score) continue;
      if (cases * Math.log1p(excess / expected) + (total - cases) * Math.log1p(-excess / (total - expected)) >= score)
        return true;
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

/** Writes the circle's row as it is with the entries from `first` up to `end`. Rows are whole multiples of 64 bytes. */
function addRows(first: usize, end: usize, into: usize): void {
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
  const ahead = circle + rowBytes;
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
    inline.always(addRows(added, entry + ENTRY_BYTES, circle));
    added = entry + ENTRY_BYTES;

    // A circle has no more cases than a larger one, so one measurement further out can clear all those in between.
    const furthestRoot = sqrt(root * root + (LEAP_SHARE * limit) / mostFall);
    let far = added;
    while (entry >= nextLeap && far < end && rootOf(far) <= furthestRoot) far += ENTRY_BYTES;
    if (far - entry > SHORTEST_LEAP_BYTES) {
      nextLeap = far;
      inline.always(addRows(added, far, ahead));
      mostPeak = inline.always(peakOf(ahead, offset));
      if (mostPeak + mostFall * (casesIn(ahead) - casesIn(circle)) <= limit) {
        memory.copy(circle, ahead, rowBytes);
        added = far;
        entry = far - ENTRY_BYTES;
        continue;
      }
    }

    mostPeak = inline.always(peakOf(circle, offset));
    const size = (entry - first) / ENTRY_BYTES + 1;
    if (mostPeak > limit && size > tried && mayReach(score, offset, limit)) return size;
  }
  return 0;
}
