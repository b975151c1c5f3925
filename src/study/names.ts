// What a finding is called: by a district if it is a block, and by the city if it is a city.

import type { Places } from '../analysis/cube/places.js';
import { cosine, type Point, withinHalfTurn } from '../analysis/geometry/geometry.js';
import { lengthInWords, roughLengthInWords, zoneInWords } from '../base/phrases.js';
import { type Town, townsAround } from './gazetteer.js';

/** A town further away than this says little about where something is. */
const NEAR_KM = 25;
const LANDMARK_KM = 300;
/** From this radius on, a finding is as large as a city. */
const CITY_KM = 5;
/** The gazetteer has a point for a town. It is taken to spread around that at this density, and at least this far. */
const PEOPLE_PER_KM2 = 3000;
const LEAST_SPREAD_KM = { town: 2.5, district: 3.5 };
/** So near to its middle, a point is in the town. */
const SURELY_IN_KM = 2;
/** Beside a city of this many times its people, a town gives way to a district that is nearly as near. */
const CITY_TIMES = 4;
const AS_NEAR = 1.5;
const COMPASS = ['N', 'NE', 'E', 'SE', 'S', 'SW', 'W', 'NW'];

type NearTown = Town & { km: number };

export interface Extent {
  centre: Point;
  radiusKm: number;
  /** Set where the finding is centred on a zone that has a name. */
  zone?: { label: string; name: string };
}

/** Of a finding that is centred on a place, and covers some ground. */
export function extentAround(places: Places, place: number, km2 = places.km2Of(place)): Extent {
  const name = places.nameOf(place);
  const zone = name ? { label: String(places.keyOf(place)[0]), name } : undefined;
  return { centre: places.centreOf(place), radiusKm: Math.sqrt(km2 / Math.PI), zone };
}

/** A circle of places is at least as large as the one at its centre. */
export function extentOfCircle(places: Places, centre: number, radiusKm: number): Extent {
  return extentAround(places, centre, Math.max(places.km2Of(centre), Math.PI * radiusKm ** 2));
}

/** Empty if no town is near. */
export function nameOf(extent: Extent): string {
  return extent.zone?.name ?? townNameOf(extent);
}

/** Namesakes say where they lie from their town's middle. The first need not, unless it is far out and another is not. */
export function distinctNames(findings: Extent[]): string[] {
  const taken = new Set<string>();
  const towns = findings.map((finding) => (finding.zone ? undefined : townOf(finding)));
  const central = new Set(towns.filter((town) => town && town.km <= SURELY_IN_KM).map((town) => town?.name));
  return findings.map((finding, index) => {
    const town = towns[index];
    const givesWay = town && town.km > Math.max(SURELY_IN_KM, finding.radiusKm) && central.has(town.name);
    const spellings = spellingsOf(finding, town).slice(givesWay ? 1 : 0);
    const name = spellings.find((each) => !taken.has(each)) ?? spellings.at(-1) ?? '';
    taken.add(name);
    return name;
  });
}

/** The town alone, also of a finding that is centred on a zone. */
export function townNameOf(extent: Extent): string {
  return townOf(extent)?.name ?? '';
}

/** Such as "200 m SW of Soho". On a map, bare bearings would be taken to start from the finding that has none. */
export function wayTo(extent: Extent): string | undefined {
  const town = townOf(extent);
  return town && `${roughLengthInWords(town.km)} ${bearingOf(town, extent.centre)} of ${town.name}`;
}

/** For a sentence: by a name that is near, else by the way from a town further off, else as an atlas would. */
export function whereInWords(near: string, point: Point): string {
  if (near) return `near ${near}`;
  const [town] = townsAround(point, LANDMARK_KM);
  if (town) return `${Math.round(town.km)} km from ${town.name}`;
  const degrees = (value: number, positive: string, negative: string) =>
    `${Number(Math.abs(value).toFixed(2))}°${value < 0 ? negative : positive}`;
  return `at ${degrees(point[1], 'N', 'S')} ${degrees(point[0], 'E', 'W')}`;
}

/** The shortest first. */
function spellingsOf({ zone, centre }: Extent, town: NearTown | undefined): string[] {
  if (zone) return [zone.name, zoneInWords(zone.label, zone.name)];
  if (!town) return [];
  const decimals = town.km < 2 ? [1, 2, 3] : [0, 1, 2, 3];
  const lengths = decimals.map((digits) => Number(town.km.toFixed(digits))).filter((km) => km > 0);
  const ways = lengths.map((km) => `${lengthInWords(km)} ${bearingOf(town, centre)}`);
  return [town.name, ...[...ways, `at ${centre.toReversed().join(' ')}`].map((way) => `${town.name}, ${way}`)];
}

function bearingOf(from: Town, [lon, lat]: Point): string {
  const angle = Math.atan2(withinHalfTurn(lon - from.lon) * cosine(lat), lat - from.lat);
  return COMPASS.at(Math.round((angle / (2 * Math.PI)) * COMPASS.length)) as string;
}

function townOf({ centre, radiusKm }: Extent): NearTown | undefined {
  const towns = townsAround(centre, Math.max(NEAR_KM, radiusKm));
  return (radiusKm >= CITY_KM && coveredTown(towns, radiusKm)) || townAtCentre(towns);
}

/** The largest, with a regard for the middle. Nothing if that is a city of which the finding is only a part. */
function coveredTown(towns: NearTown[], radiusKm: number): NearTown | undefined {
  const pullOf = ({ km, population }: NearTown) => population / (1 + ((2 * km) / radiusKm) ** 2);
  const [town] = towns.filter(({ km }) => km <= radiusKm + CITY_KM).sort((a, b) => pullOf(b) - pullOf(a));
  return town && spreadKmOf(town) <= 2 * radiusKm ? town : undefined;
}

function townAtCentre(towns: NearTown[]): NearTown | undefined {
  // At the edge of a city, the next town's middle may be nearer than the city's own, or than that of its district.
  const reaching = towns.filter((town) => town.km <= spreadKmOf(town));
  const [nearest] = reaching;
  if (!nearest) return towns[0];
  if (nearest.isDistrict || nearest.km <= SURELY_IN_KM) return nearest;
  const isSuburb = reaching.some(({ population }) => population > CITY_TIMES * nearest.population);
  const district = reaching.find(({ isDistrict, km }) => isDistrict && km <= AS_NEAR * nearest.km);
  return (isSuburb && district) || nearest;
}

function spreadKmOf({ population, isDistrict }: Town): number {
  return Math.max(LEAST_SPREAD_KM[isDistrict ? 'district' : 'town'], Math.sqrt(population / PEOPLE_PER_KM2 / Math.PI));
}
