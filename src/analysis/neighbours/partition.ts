// Divides the map by straight lines into regions whose segments are few enough to compare one by one. A line may lie
// at any angle, and segments are cut where they cross it: long slanting edges, whose boxes all overlap, would defeat
// an R-tree.

import { longitudeTolerance, type Segments, TOLERANCE } from '../geometry/segments.js';

/** With no more pairs than this for each segment, comparing is cheaper than dividing. */
const MOST_PAIRS_PER_SEGMENT = 80;
const SAMPLE_SIZE = 15;
/** A line that cuts no more of the sample than this ends the search for one. */
const FEW_CUTS = 1;
/** A division that leaves more of the pairs than this has failed. */
const MOST_PAIRS_LEFT = 0.95;
/** No line parts segments that meet in one spot. */
const MOST_FAILURES = 4;
const SEGMENTS_PER_YIELD = 100_000;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

export interface Region {
  /** The segments in or near it, zone by zone, are the first `count` of these. */
  ids: Int32Array;
  count: number;
  /** None of them is farther from the equator. */
  latitude: number;
  /** Its share of the whole work. */
  share: number;
  failures: number;
}

/** The points where `x·normalX + y·normalY` is `offset`. Each side also keeps what lies within `margin` beyond it. */
interface Line {
  normalX: number;
  normalY: number;
  offset: number;
  margin: number;
}

/**
 * Has `compare` go through regions so that any two segments of different zones that touch are in one together.
 * Yields the share done, also whenever `compare` yields.
 */
export function* partition(segments: Segments, compare: (region: Region) => Iterable<void>): Generator<number> {
  const waiting = [{ region: wholeMap(segments), segmentsInUse: segments.count }];
  let done = 0;
  let work = 0;
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { region } = next;
    // Pieces that were cut since belong to regions that are finished.
    segments.count = next.segmentsInUse;
    if (region.failures > MOST_FAILURES || pairsIn(segments, region) <= MOST_PAIRS_PER_SEGMENT * region.count) {
      for (const _ of compare(region)) yield done;
      done = Math.min(done + region.share, 1);
      continue;
    }

    const line = dividingLine(segments, region);
    const halves = [emptyPartOf(region), emptyPartOf(region)];
    for (let from = 0; from < region.count; from += SEGMENTS_PER_YIELD) {
      const ids = region.ids.subarray(from, Math.min(from + SEGMENTS_PER_YIELD, region.count));
      distribute(segments, ids, line, halves[0], halves[1]);
      work += ids.length;
      if (work < SEGMENTS_PER_YIELD) continue;
      work = 0;
      yield done;
    }
    const hasFailed = halves[0].count ** 2 + halves[1].count ** 2 > MOST_PAIRS_LEFT * region.count ** 2;
    for (const half of halves) {
      half.share = (region.share * half.count) / (halves[0].count + halves[1].count);
      if (hasFailed) half.failures++;
      waiting.push({ region: half, segmentsInUse: segments.count });
    }
  }
}

function wholeMap({ ends, wholes, count }: Segments): Region {
  let latitude = 0;
  for (let at = 1; at < 4 * count; at += 2) latitude = Math.max(latitude, Math.abs(ends[at]));
  return { ids: wholes.slice(0, count), count, latitude, share: 1, failures: 0 };
}

function emptyPartOf({ count, failures }: Region): Region {
  return { ids: new Int32Array(count), count: 0, latitude: 0, share: 0, failures };
}

/** The pairs of segments from different zones, counted only until they are too many. */
function pairsIn({ zones }: Segments, { ids, count }: Region): number {
  let pairs = 0;
  let zoneStart = 0;
  for (let i = 1; i < count && pairs <= MOST_PAIRS_PER_SEGMENT * count; i++) {
    if (zones[ids[i]] !== zones[ids[i - 1]]) zoneStart = i;
    pairs += zoneStart;
  }
  return pairs;
}

/** Of a meridian, a parallel and lines along some segments, the one that halves a sample with the fewest cuts. */
function dividingLine({ ends }: Segments, region: Region): Line {
  // Uneven steps, because even ones could pick the same side of every zone.
  const sample: number[] = [];
  for (let pick = 1; pick <= SAMPLE_SIZE; pick++) {
    sample.push(4 * region.ids[Math.floor(((pick * GOLDEN_RATIO) % 1) * region.count)]);
  }
  const meridian = halvingLine(ends, sample, 1, 0, region.latitude);
  const parallel = halvingLine(ends, sample, 0, 1, region.latitude);
  const [wider, narrower] = meridian.spread > parallel.spread ? [meridian, parallel] : [parallel, meridian];
  let best = wider.cuts > FEW_CUTS && narrower.cuts < wider.cuts ? narrower : wider;
  for (let pick = 0; pick < SAMPLE_SIZE && best.cuts > FEW_CUTS; pick++) {
    const at = sample[pick];
    const dx = ends[at + 2] - ends[at];
    const dy = ends[at + 3] - ends[at + 1];
    if (dx === 0 || dy === 0) continue;
    const slanting = halvingLine(ends, sample, dy, -dx, region.latitude);
    if (slanting.cuts < best.cuts) best = slanting;
  }
  return best;
}

function halvingLine(ends: Float64Array, sample: number[], normalX: number, normalY: number, latitude: number) {
  const offsetAt = (at: number) => ends[at] * normalX + ends[at + 1] * normalY;
  const middles = new Float64Array(SAMPLE_SIZE);
  for (let i = 0; i < SAMPLE_SIZE; i++) middles[i] = (offsetAt(sample[i]) + offsetAt(sample[i] + 2)) / 2;
  middles.sort();
  // Between two segments, so that a line along one of them does not keep it on both sides.
  const offset = (middles[SAMPLE_SIZE >> 1] + middles[(SAMPLE_SIZE >> 1) + 1]) / 2;
  // Half the tolerance would do, were there no rounding: the point midway between two segments lies on one side.
  const margin = 0.51 * Math.hypot(normalX * longitudeTolerance(latitude), normalY * TOLERANCE);
  let cuts = 0;
  for (const at of sample) {
    const first = offsetAt(at) - offset;
    const last = offsetAt(at + 2) - offset;
    if (Math.min(first, last) <= margin && Math.max(first, last) >= -margin) cuts++;
  }
  return { normalX, normalY, offset, margin, cuts, spread: (middles[SAMPLE_SIZE - 1] - middles[0]) / margin };
}

function distribute(segments: Segments, ids: Int32Array, line: Line, below: Region, above: Region): void {
  const { normalX, normalY, offset, margin } = line;
  const { ends } = segments;
  for (let i = 0; i < ids.length; i++) {
    const id = ids[i];
    const y1 = ends[4 * id + 1];
    const y2 = ends[4 * id + 3];
    const first = ends[4 * id] * normalX + y1 * normalY - offset;
    const last = ends[4 * id + 2] * normalX + y2 * normalY - offset;
    if (first < -margin && last < -margin) keep(below, id, y1, y2);
    else if (first > margin && last > margin) keep(above, id, y1, y2);
    else {
      keepPiece(segments, below, id, first - margin, last - margin);
      keepPiece(segments, above, id, -first - margin, -last - margin);
    }
  }
}

function keep(region: Region, id: number, y1: number, y2: number): void {
  region.ids[region.count++] = id;
  if (Math.abs(y1) > region.latitude) region.latitude = Math.abs(y1);
  if (Math.abs(y2) > region.latitude) region.latitude = Math.abs(y2);
}

/** Keeps what is in the region of a segment whose ends lie `first` and `last` beyond it. */
function keepPiece(segments: Segments, region: Region, id: number, first: number, last: number): void {
  const { ends, zones, wholes } = segments;
  const from = first > 0 ? first / (first - last) : 0;
  const to = last > 0 ? first / (first - last) : 1;
  const x = ends[4 * id];
  const y = ends[4 * id + 1];
  const dx = ends[4 * id + 2] - x;
  const dy = ends[4 * id + 3] - y;
  const y1 = y + from * dy;
  const y2 = y + to * dy;
  keep(region, segments.add(x + from * dx, y1, x + to * dx, y2, zones[id], wholes[id]), y1, y2);
}
