// What a column's name says about it.

import type { Axis } from './values/degrees.js';

const LONGITUDE =
  /^(lon|long|lng|longitude?|longitudine|(geo)?lae?nge(ngrad)?|lengtegraad|lengdegrad|pituusaste|boylam|bujur)$/;
const LATITUDE = /^(lat|latitude?|latitudine|(geo)?breite(ngrad)?|breedtegraad|breddegrad|leveysaste|enlem|lintang)$/;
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

const MOST_REMEMBERED = 10_000;

/** A name is asked about again and again, and the files of a folder have the same names. */
function remembered<Answer>(answerFor: (name: string) => Answer): (name: string) => Answer {
  const answers = new Map<string, Answer>();
  return (name) => {
    if (answers.size === MOST_REMEMBERED) answers.clear();
    if (!answers.has(name)) answers.set(name, answerFor(name));
    return answers.get(name) as Answer;
  };
}

export const wordsOf = remembered((name): readonly string[] => {
  const spaced = translateName(name)
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase();
  const plain = spaced.normalize('NFKD').replace(/[\u0300-\u036f]/g, '');
  const words = plain.match(/[a-z]+|\d+|[\u00c0-\uffff]+/g) ?? [];
  return words.flatMap(splitJoined);
});

function splitJoined(word: string): string[] {
  const match = JOINED.exec(word);
  return match ? match.slice(1).filter(Boolean) : [word];
}

export function axisOf(word: string): Axis | undefined {
  if (LONGITUDE.test(word)) return 'lon';
  return LATITUDE.test(word) ? 'lat' : undefined;
}

interface AxisName {
  axis: Axis;
  /** Whether the name says longitude or latitude, and not merely x or y. */
  explicit: boolean;
  /** The rest of the name, which pairs the two axes: `pickup`. */
  qualifiers: string[];
}

export const axisName = remembered((name): AxisName | undefined => {
  const words = wordsOf(name).flatMap((word) => JOINED_XY.exec(word)?.slice(1) ?? word);
  const explicitAxes = words.flatMap((word) => axisOf(word) ?? []);
  const planarWords = words.filter((word) => PLANAR_AXIS.test(word));
  const qualifiers = positionQualifiers(words.filter((word) => !PLANAR_AXIS.test(word)));
  if (explicitAxes.length === 1) return { axis: explicitAxes[0], explicit: true, qualifiers };
  if (explicitAxes.length > 1 || planarWords.length !== 1) return undefined;
  // An x with an unknown qualifier, as in `accel_x`, is as likely something else.
  if (['event', 'other'].includes(roleOf(qualifiers))) return undefined;
  const axis = /x|east/.test(planarWords[0]) ? 'lon' : 'lat';
  return { axis, explicit: false, qualifiers };
});

/** The words that say which position is meant: `pickup` in `pickup_longitude`. */
export function positionQualifiers(words: readonly string[]): string[] {
  return words.filter((word) => !axisOf(word) && !NEUTRAL.test(word));
}

/** Which end of a trip a name stands for, or the event itself. It is `plain` without qualifiers, and `other` with unknown ones. */
export type Role = 'plain' | 'start' | 'event' | 'other' | 'end';

export function roleOf(qualifiers: readonly string[]): Role {
  if (qualifiers.length === 0) return 'plain';
  if (qualifiers.some((word) => END.test(word))) return 'end';
  if (qualifiers.some((word) => START.test(word))) return 'start';
  return qualifiers.some((word) => EVENT_WORD.test(word)) ? 'event' : 'other';
}

/** Whether these are the names of a table with coordinates. */
export function namesCoordinates(names: readonly string[]): boolean {
  const axes = names.map((name) => axisName(name)?.axis);
  return axes.includes('lon') && axes.includes('lat');
}

export function namesPoint(name: string): boolean {
  return wordsOf(name).some((word) => /^(geo|wk[tb]$|point|loc|coord|pos|shape)/.test(word) || axisOf(word));
}

const DATE_WORD = /^(date|datetime|timestamp|datum|fecha|zeitpunkt|tarihi?|tanggal|dato)$/;
const TIME_WORD =
  /^(time|tm|day|month|hour|hora(rio)?|heure|ora|data|(uhr)?zeit|tijd|saati?|waktu|godzina|ts|dt|t|epoch|utc|local|at|on|of|ms|when)$/;
const EVENT_WORD =
  /^(occ|occur(r?ed|rence)?|event|action|onset|incident|accident|collision|crash|offen[cs]e|observed|observation|acq|hechos?|ocorrencia|fato)$/;
const CREATION_WORD = /^(created?|creation|entered|entry|added|inserted|creacion|registro|cadastro|erfassung|saisie)$/;
const REPORT_WORD = /^(rptd?|report(ed)?)$/;
const PROCESSING_WORD =
  /^(source|proc|process(ed|ing)?|(import|upload|extract|export|ingest)(ed)?|publish(ed)?|load|etl)$/;
const LATER_WORD = /^(closed?|resolved|resolution|due|complet(ed|ion))$/;

/** Whether the name promises a date: such a column is not passed over in silence. */
export function namesDate(name: string): boolean {
  const words = wordsOf(name);
  return words.some((word) => DATE_WORD.test(word)) || words.join() === 'time';
}

/** Five digits under `time` or `timestamp` are more likely seconds than a spreadsheet's days. */
export function namesCalendarDate(name: string): boolean {
  return wordsOf(name).some((word) => word === 'data' || (DATE_WORD.test(word) && word !== 'timestamp'));
}

/** As in `SQLDATE`. */
const JOINED_DATE = /^(?!(up|candi|vali|man|accommo)date)\w+date$/;

export function namesTime(name: string): boolean {
  return wordsOf(name).some((word) =>
    [DATE_WORD, TIME_WORD, JOINED_DATE, /^(created|unix)$/].some((kind) => kind.test(word)),
  );
}

export function namesDuration(name: string): boolean {
  return wordsOf(name).some((word) => /^(duration|elapsed|delay|wait(ing)?|dauer|duracion|duree|durata)$/.test(word));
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
  /** `created_date`, which in a log of requests is the event's own */
  creation: 4,
  /** `period` */
  noTimeWord: 5,
  /** `report_date` */
  report: 6,
  /** `proc_date` */
  processing: 7,
  /** `dropoff_datetime`, `closed_date`, `updated_at` */
  afterwards: 8,
};

/** A date that names a file's folder has no time of day, and may be that of its loading. */
export const FOLDER_TIME_RANK = TIME_RANK.report + 0.5;

/** Lower is likelier to be when the thing happened. */
export function timeRank(name: string): number {
  const qualifiers = timeQualifiers(name);
  const role = roleOf(qualifiers);
  const has = (kind: RegExp) => qualifiers.some((word) => kind.test(word));
  if (role === 'end' || has(LATER_WORD) || namesBookkeeping(name)) return TIME_RANK.afterwards;
  if (has(REPORT_WORD)) return TIME_RANK.report;
  if (has(PROCESSING_WORD)) return TIME_RANK.processing;
  if (role === 'start') return TIME_RANK.start;
  if (has(CREATION_WORD) && namesTime(name)) return TIME_RANK.creation;
  if (has(EVENT_WORD)) return TIME_RANK.event;
  if (!namesTime(name)) return TIME_RANK.noTimeWord;
  return role === 'plain' ? TIME_RANK.plain : TIME_RANK.otherTime;
}

/** Whether the name is that of a time, and of the one at which the thing happened. */
export function namesMainTime(name: string): boolean {
  const mainRanks = [TIME_RANK.start, TIME_RANK.event, TIME_RANK.plain];
  return namesTime(name) && mainRanks.includes(timeRank(name));
}

/** Whether the name is that of a time at which the record was made, or of something that followed the event. */
export function namesRecordTime(name: string): boolean {
  const rank = timeRank(name);
  return rank === TIME_RANK.creation || rank > TIME_RANK.noTimeWord;
}

export function namesAfterwards(name: string): boolean {
  return timeRank(name) === TIME_RANK.afterwards;
}

export type DatePart = 'year' | 'month' | 'day' | 'hour' | 'minute' | 'second';

/** A long word may have a prefix joined to it, as in `iyear` and `UJAHR`. The group captures it. */
const PART_WORDS: [DatePart, RegExp][] = [
  ['year', /^(?:(.*)(?:year|jahr)|yr|yyyy|an|ano|anio|anno|annee|jaar|rok)$/],
  ['month', /^(?:(.*)(?:month|monat)|mo|mon|mnth|mes|mese|mois|maand|miesiac)$/],
  ['day', /^(?:(.*)(?:day|tag)|dy|dd|dia|giorno|jour|dag|dzien)$/],
  ['hour', /^(?:(.*)(?:hour|stunde)|hr|hh|hora|ora|heure|uur)$/],
  ['minute', /^(?:(.*)(?:minute)|min|mi|minuto|minuut)$/],
  ['second', /^(?:(.*)(?:second|sekunde)|sec|ss|segundo|seconde)$/],
];

/** The part of a time that a name stands for, and the rest of the name, which it shares with the other parts. */
export const datePartName = remembered((name): { part: DatePart; rest: string } | undefined => {
  // A day of the month is the day, and beside a year and a month so is a `date`.
  const phrase = wordsOf(name)
    .join(' ')
    .replace(/day ?(of ?)?(the )?month|^date$/, 'day');
  const words = phrase.split(' ').filter((word) => !/^(of|name|num|number)$/.test(word));
  for (const [index, word] of words.entries()) {
    for (const [part, pattern] of PART_WORDS) {
      const match = pattern.exec(word);
      if (match) return { part, rest: words.with(index, match[1] ?? '').join('') };
    }
  }
  return undefined;
});

// Names in other scripts, put into the English words that detection knows.

const NOT_ASCII = /[^ -~]/;

/** Terms that are long enough to mean the same wherever they stand. Earlier ones are replaced first. */
const TERMS: [term: RegExp, english: string][] = [
  [/[経經经]度|[東东][経經经]|경도|долгота|довгота|długość( geograficzna)?|kinh độ|ลองจิจูด|خط الطول/gi, 'longitude'],
  [/[緯纬]度|北[緯纬]|위도|широта|szerokość( geograficzna)?|vĩ độ|ละติจูด|خط العرض/gi, 'latitude'],
  [/座標|坐[标標]|좌표|координат[аы]/gi, 'coord'],
  [/曜日|요일|星期/g, 'weekday'],
  [/年月日|日[時付期]|년월일|연월일|일시|일자|날짜|дата|ημερομηνία|ngày|วันที่|تاريخ/gi, 'date'],
  [/[時时][刻間间]|시간|시각|время|เวลา/gi, 'time'],
  [/[発发發]生|발생/g, 'event'],
  [/更新|修改|수정|갱신|기준/g, 'updated'],
  [/登録|作成|创建|建立|录入|등록|생성/g, 'created'],
  [/処理|处理|處理|처리/g, 'processed'],
  [/開始|开始|出[発发發]|上[车車]|乗車|시작|출발|승차/g, 'start'],
  [/終了|结束|結束|到[着达達]|下[车車]|降車|종료|도착|하차/g, 'end'],
];

/** Single characters also occur inside other words, so these count only at the end of a name. */
const ENDINGS: [ending: RegExp, english: string][] = [
  [/(年[度份]?|[년연]도?|^год)\)?$/i, 'year'],
  [/(月份?|월|^месяц)\)?$/i, 'month'],
  [/(日|일|^день)\)?$/i, 'day'],
  [/(小?[時时]|시|^час)\)?$/i, 'hour'],
  [/(分[钟鐘]?|분|^минута)\)?$/i, 'minute'],
  [/(秒|초)\)?$/, 'second'],
];

function translateName(name: string): string {
  if (!NOT_ASCII.test(name)) return name;
  let text = name.normalize('NFKC').replaceAll('の', ' ');
  for (const [term, english] of [...TERMS, ...ENDINGS]) text = text.replace(term, ` ${english} `);
  return text;
}

/** Whether text has a coordinate's or a time's name in another script. Text in a wrong encoding hardly ever does. */
export function hasTranslatedTerm(text: string): boolean {
  return TERMS.some(([term]) => text.search(term) >= 0);
}
