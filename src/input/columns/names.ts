// What a column's name says about it.

const LONGITUDE = /^(lon|long|lng|longitude?|longitudine|(geo)?lae?nge(ngrad)?|lengtegraad)$/;
const LATITUDE = /^(lat|latitude?|latitudine|(geo)?breite(ngrad)?|breedtegraad)$/;
/** Words that are often written without a gap before or after them, as in `startlat` or `pickupdatetime`. */
const JOINED =
  /^(pickup|dropoff|start|end|origin|dest|geo|gps|decimal|intpt)?(lat|lon|long|lng|x|y)?(lat|lon|long|lng|x|y|date|time|datetime)?$|^(.*)(longitude|latitude|datetime|timestamp)(.*)$/;
/** An x or y that is joined to what follows, as in `xcoord`. */
const JOINED_XY = /^([xy])(coord.*|pos|.*wgs)$/;
const PLANAR_AXIS = /^(x|y|easting|northing)$/;
const START = /^(pickup|pick|pu|start|started|begin|origin|orig|from|source|departure)$/;
const END = /^(dropoff|drop|do|end|ended|stop|finish|dest|destination|to|target|arrival)$/;
/** Words that say "this is a coordinate" and nothing about which one. */
const NEUTRAL =
  /^(coord(inate)?s?|pos|position|point|location|loc|geo|geom|geometry|the|wkt|wkb|gps|(gcs)?wgs|gcs|epsg|deg|degrees?|decimal|dd|in|up|off|e|n|84|4326)$/;

export type Axis = 'lon' | 'lat';

export function wordsOf(name: string): string[] {
  const spaced = name.replace(/([a-z])([A-Z])/g, '$1 $2').toLowerCase();
  const plain = spaced.normalize('NFKD').replace(/[\u0300-\u036f]/g, '');
  const words = plain.match(/[a-z]+|\d+|[\u00c0-\uffff]+/g) ?? [];
  return words.flatMap(splitJoined);
}

function splitJoined(word: string): string[] {
  const match = JOINED.exec(word);
  return match ? match.slice(1).filter(Boolean) : [word];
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
  qualifiers: string[];
}

export function axisName(name: string): AxisName | undefined {
  const words = wordsOf(name).flatMap((word) => JOINED_XY.exec(word)?.slice(1) ?? word);
  const explicitAxes = words.flatMap((word) => axisOf(word) ?? []);
  const planarWords = words.filter((word) => PLANAR_AXIS.test(word));
  const qualifiers = positionQualifiers(words.filter((word) => !PLANAR_AXIS.test(word)));
  if (explicitAxes.length === 1) return { axis: explicitAxes[0], explicit: true, qualifiers };
  if (explicitAxes.length > 1 || planarWords.length !== 1) return undefined;
  // An x with an unknown qualifier, as in `accel_x`, is as likely something else.
  if (roleOf(qualifiers) === 'other') return undefined;
  const axis = /x|east/.test(planarWords[0]) ? 'lon' : 'lat';
  return { axis, explicit: false, qualifiers };
}

/** The words that say which position is meant: `pickup` in `pickup_longitude`. */
export function positionQualifiers(words: string[]): string[] {
  return words.filter((word) => !axisOf(word) && !NEUTRAL.test(word));
}

/** Which end of a trip a name stands for. It is `plain` without qualifiers, and `other` with unknown ones. */
export type Role = 'plain' | 'start' | 'other' | 'end';

export function roleOf(qualifiers: string[]): Role {
  if (qualifiers.length === 0) return 'plain';
  if (qualifiers.some((word) => END.test(word))) return 'end';
  return qualifiers.some((word) => START.test(word)) ? 'start' : 'other';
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

/** The words that say which time is meant: `pickup` in `pickup_datetime`. */
export function timeQualifiers(name: string): string[] {
  return wordsOf(name).filter((word) => !DATE_WORD.test(word) && !TIME_WORD.test(word));
}

/** Whether the name is about the upkeep of the record, and not about the event. */
export function namesBookkeeping(name: string): boolean {
  return wordsOf(name).some((word) => /^(updated?|modified|edit(ed)?|loaded|birth|last)$/.test(word));
}

/** What a name can say about a time, from the likeliest to be when the thing happened to the least likely. */
const TIME_RANK = {
  /** `pickup_datetime` */
  start: 0,
  /** `crash_date` */
  event: 1,
  /** `timestamp` */
  plain: 2,
  /** `inspection_date` */
  otherTime: 3,
  /** `period` */
  noTimeWord: 4,
  /** `dropoff_datetime`, `closed_date`, `updated_at` */
  afterwards: 5,
};

/** Lower is likelier to be when the thing happened. */
export function timeRank(name: string): number {
  const qualifiers = timeQualifiers(name);
  const role = roleOf(qualifiers);
  const isAfterwards = role === 'end' || qualifiers.some((word) => LATER_WORD.test(word)) || namesBookkeeping(name);
  if (isAfterwards) return TIME_RANK.afterwards;
  if (role === 'start') return TIME_RANK.start;
  if (qualifiers.some((word) => EVENT_WORD.test(word))) return TIME_RANK.event;
  if (!namesTime(name)) return TIME_RANK.noTimeWord;
  return role === 'plain' ? TIME_RANK.plain : TIME_RANK.otherTime;
}

/** Whether the name is that of a time, and of the one at which the thing happened. */
export function namesMainTime(name: string): boolean {
  const mainRanks = [TIME_RANK.start, TIME_RANK.event, TIME_RANK.plain];
  return namesTime(name) && mainRanks.includes(timeRank(name));
}
