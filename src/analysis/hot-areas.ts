// Joins the hot places of a cube of one step into areas.

import type { Series } from './cube/cell-sums.js';
import { NO_SERIES, type Places } from './cube/places.js';
import { sumOf } from './statistics/summaries.js';

export interface HotPlace {
  place: number;
  value: number;
  /** Set where the value is a rate: what it was divided by. */
  divisor?: number;
  z: number;
}

export interface HotArea {
  places: number[];
  busiest: number;
  /** Rates cannot be added up, so an area's value is its own total over its own divisor, if there are any. */
  total: number;
  value: number;
  km2: number;
  /** The highest of its places'. */
  z: number;
}

/** Places that touch are in one area. The largest value comes first. */
export function joinHotPlaces(
  places: Places,
  hot: HotPlace[],
  touching: (place: number) => Iterable<number>,
): HotArea[] {
  const hotAt = new Map(hot.map((each) => [each.place, each]));
  const groups = connectedGroups([...hotAt.keys()], touching);
  const membersOf = (group: number[]) => group.map((place) => hotAt.get(place) as HotPlace);
  return groups.map((group) => areaOf(places, membersOf(group))).sort(byValue);
}

/** Of these places alone, each in the order in which it was reached from its first. */
export function connectedGroups(places: number[], touching: (place: number) => Iterable<number>): number[][] {
  const unjoined = new Set(places);
  const groups: number[][] = [];
  for (const seed of places) {
    if (!unjoined.delete(seed)) continue;
    // The list grows while it is walked.
    const group = [seed];
    for (const place of group) {
      for (const other of touching(place)) {
        if (unjoined.delete(other)) group.push(other);
      }
    }
    groups.push(group);
  }
  return groups;
}

/**
 * A block can be hot although its middle is quiet. Such an area takes in the busy places of its blocks, and is left out
 * if it is quiet even then. `asPlace` gives any place's value, and needs no score.
 */
export function withoutQuietAreas(
  places: Places,
  areas: HotArea[],
  asPlace: (place: number) => HotPlace,
  isQuiet: (area: HotArea) => boolean,
): HotArea[] {
  const taken = new Set(areas.flatMap((area) => area.places));
  const grown = areas.map((area) => {
    if (!isQuiet(area)) return area;
    const around = new Set(area.places.flatMap((place) => places.placesInBlock(place)));
    const busy = [...around].filter((place) => !taken.has(place) && !isQuiet(areaOf(places, [asPlace(place)])));
    for (const place of busy) taken.add(place);
    return { ...areaOf(places, [...area.places, ...busy].map(asPlace)), z: area.z };
  });
  return grown.filter((area) => !isQuiet(area)).sort(byValue);
}

function byValue(a: HotArea, b: HotArea): number {
  return b.value - a.value || b.z - a.z || a.busiest - b.busiest;
}

function areaOf(places: Places, members: HotPlace[]): HotArea {
  members.sort((a, b) => b.value - a.value || b.z - a.z || a.place - b.place);
  const total = sumOf(members.map(({ value, divisor = 1 }) => value * divisor));
  const divisor = sumOf(members.map((member) => member.divisor ?? 0)) || 1;
  return {
    places: members.map(({ place }) => place),
    busiest: members[0].place,
    total,
    value: Number((total / divisor).toPrecision(13)),
    km2: sumOf(members.map(({ place }) => places.km2Of(place))),
    z: members.reduce((highest, { z }) => Math.max(highest, z), -Infinity),
  };
}

/** The sums of some places at each step that they have a point in. */
export function sumsByStep(places: Places, series: Series, members: Iterable<number>): Map<number, number> {
  const sums = new Map<number, number>();
  for (const place of members) {
    const own = places.seriesOf(place);
    if (own === NO_SERIES) continue;
    for (let at = series.starts[own]; at < series.starts[own + 1]; at++) {
      sums.set(series.steps[at], (sums.get(series.steps[at]) ?? 0) + series.values[at]);
    }
  }
  return sums;
}
