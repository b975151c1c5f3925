// Chinese, Japanese and Korean times, rewritten in a spelling that the other patterns read.

const LONGEST = 64;
const IS_EAST_ASIAN = /[年時时点點午년시오]|^\d{4}\. \d|^[RHS]\d\d?\.|^[\uff10-\uff19]/;
/** The year before each era's first. */
const ERAS: Record<string, number> = { 令和: 2018, 平成: 1988, 昭和: 1925, 民國: 1911, R: 2018, H: 1988, S: 1925 };
const ERA_YEAR = /^(令和|平成|昭和|民國|[RHS](?=\d\d?\.)) ?(\d+|元)/;
const ABOUT = /(頃|ごろ|ころ|左右|許|许|경|쯤)$/;
const DATE = /^(\d{4}) ?[年년.] ?(\d\d?) ?[月월.] ?(\d\d?)(?: ?[日일号號.])?/;
const WEEKDAY =
  /\([月火水木金土日월화수목금토일]\)|[月火水木金土日]曜日|[월화수목금토일]요일|(?:星期|周|週)[一二三四五六日天]/;
const CLOCK = /(\d\d?) ?[時时点點시](?: ?(\d\d?) ?[分분](?: ?(\d\d?) ?[秒초])?)?/;
const MORNING = /(?:午前|上午|오전) ?(.*)/;
const AFTERNOON = /(?:午後|下午|오후) ?(.*)/;

/** `2015年1月31日 午後6時30分` becomes `2015-1-31 6:30:00 PM`. Nothing, for text of any other kind. */
export function inWesternSpelling(text: string): string | undefined {
  if (text.length > LONGEST || !IS_EAST_ASIAN.test(text)) return undefined;
  return text
    .normalize('NFKC')
    .replace(ABOUT, '')
    .replace(ERA_YEAR, (_, era, year) => String(ERAS[era] + (year === '元' ? 1 : Number(year))))
    .replace(DATE, '$1-$2-$3 ')
    .replace(WEEKDAY, ' ')
    .replace(CLOCK, (_, hour, minute = '', second = '') => `${hour}:${twoDigits(minute)}:${twoDigits(second)}`)
    .replace(MORNING, ' $1 AM')
    .replace(AFTERNOON, ' $1 PM')
    .trim();
}

function twoDigits(digits: string): string {
  return digits.padStart(2, '0');
}
