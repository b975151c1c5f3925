// What a column's name says about it.

const LONGITUDE = /^(lon|long|lng|longitude?|longitudine|(geo)?lae?nge(ngrad)?|lengtegraad)$/;
const LATITUDE = /^(lat|latitude?|latitudine|(geo)?breite(ngrad)?|breedtegraad)$/;
/** Words that are often written without a gap before or after them, as in `startlat` or `pickupdatetime`. */
const JOINED =
  /^(pickup|dropoff|start|end|origin|dest|geo|gps|decimal|intpt)?(lat|lon|long|lng|x|y)?(lat|lon|long|lng|x|y|date|time|datetime)?$|^(.*)(longitude|latitude|datetime|timestamp)(.*)$/;
const START = /^(pickup|pick|pu|start|started|begin|origin|orig|from|source|departure)$/;
const END = /^(dropoff|drop|do|end|ended|stop|finish|dest|destination|to|target|arrival)$/;
/** Words that say "this is a coordinate" and nothing about whose. */
const NEUTRAL =
  /^(coord(inate)?s?|pos|position|point|location|loc|geo|geom|geometry|the|wkt|wkb|gps|(gcs)?wgs|gcs|epsg|deg|degrees?|decimal|dd|in|up|off|e|n|84|4326)$/;

export type Axis = 'lon' | 'lat';

export function wordsOf(name: string): string[] {
  const spaced = name.replace(/([a-z])([A-Z])/g, '$1 $2').toLowerCase();
  const plain = spaced.normalize('NFKD').replace(/[\u0300-\u036f]/g, '');
  const words = plain.match(/[a-z]+|\d+|[\u00c0-\uffff]+/g) ?? [];
  return words.flatMap((word) => JOINED.exec(word)?.slice(1).filter(Boolean) ?? word);
}

export function axisOf(word: string): Axis | undefined {
  if (LONGITUDE.test(word)) return 'lon';
  return LATITUDE.test(word) ? 'lat' : undefined;
}

export interface AxisName {
  axis: Axis;
  /** Whether the name says longitude or latitude, and not merely x or y. */
  explicit: boolean;
  /** The rest of the name, which pairs the two axes: `pickup`. */
  owner: string[];
}

export function axisName(name: string): AxisName | undefined {
  const words = wordsOf(name).flatMap((word) => /^([xy])(coord.*|pos|.*wgs)$/.exec(word)?.slice(1) ?? word);
  const explicit = words.flatMap((word) => axisOf(word) ?? []);
  const planar = words.filter((word) => /^(x|y|easting|northing)$/.test(word));
  const owner = ownerOf(words.filter((word) => !planar.includes(word)));
  if (explicit.length === 1) return { axis: explicit[0], explicit: true, owner };
  // An x with an unknown owner, as in `accel_x`, is as likely something else.
  if (explicit.length > 0 || planar.length !== 1 || (owner.length > 0 && roleOf(owner) === 'other')) return undefined;
  return { axis: /x|east/.test(planar[0]) ? 'lon' : 'lat', explicit: false, owner };
}

export function ownerOf(words: string[]): string[] {
  return words.filter((word) => !axisOf(word) && !NEUTRAL.test(word));
}

export type Role = 'plain' | 'start' | 'other' | 'end';

export function roleOf(owner: string[]): Role {
  if (owner.length === 0) return 'plain';
  if (owner.some((word) => END.test(word))) return 'end';
  return owner.some((word) => START.test(word)) ? 'start' : 'other';
}

/** Whether these are the names of a table with coordinates. */
export function namesCoordinates(names: readonly string[]): boolean {
  const axes = names.map((name) => axisName(name)?.axis);
  return axes.includes('lon') && axes.includes('lat');
}

export function namesPoint(name: string): boolean {
  return wordsOf(name).some((word) => /^(geo|wk[tb]$|point|loc|coord|pos|shape)/.test(word) || axisOf(word));
}

const DATE_WORD = /^(date|datetime|timestamp|datum|fecha|zeitpunkt)$/;
const TIME_WORD =
  /^(time|tm|day|month|hour|hora(rio)?|heure|ora|data|(uhr)?zeit|tijd|ts|dt|t|epoch|utc|local|at|on|of|ms|when)$/;
const EVENT_WORD = /^(occ|occur(r?ed|rence)?|event|incident|crash|offen[cs]e|observed|observation|acq)$/;
const LATER_WORD = /^(closed?|resolved|resolution|due|rptd?|report(ed)?|complet(ed|ion))$/;

/** Whether the name promises a date: such a column is not passed over in silence. */
export function namesDate(name: string): boolean {
  const words = wordsOf(name);
  return words.some((word) => DATE_WORD.test(word)) || words.join() === 'time';
}

export function namesTime(name: string): boolean {
  return wordsOf(name).some((word) => DATE_WORD.test(word) || TIME_WORD.test(word) || /^(created|unix)$/.test(word));
}

export function namesHour(name: string): boolean {
  return wordsOf(name).some((word) => /^(hour|hora|heure|ora)$/.test(word));
}

export function timeOwner(name: string): string[] {
  return wordsOf(name).filter((word) => !DATE_WORD.test(word) && !TIME_WORD.test(word));
}

export function namesBookkeeping(name: string): boolean {
  return wordsOf(name).some((word) => /^(updated?|modified|edit(ed)?|loaded|birth|last)$/.test(word));
}

/** Lower is likelier to be when the thing happened. */
export function timeRank(name: string): number {
  const owner = timeOwner(name);
  const role = roleOf(owner);
  if (role === 'end' || owner.some((word) => LATER_WORD.test(word)) || namesBookkeeping(name)) return 5;
  if (role === 'start') return 0;
  if (owner.some((word) => EVENT_WORD.test(word))) return 1;
  if (!namesTime(name)) return 4;
  return role === 'plain' ? 2 : 3;
}
