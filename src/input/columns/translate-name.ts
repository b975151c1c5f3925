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

export function translateName(name: string): string {
  if (!NOT_ASCII.test(name)) return name;
  let text = name.normalize('NFKC').replaceAll('の', ' ');
  for (const [term, english] of [...TERMS, ...ENDINGS]) text = text.replace(term, ` ${english} `);
  return text;
}

/** Whether text has a coordinate's or a time's name in another script. Text in a wrong encoding hardly ever does. */
export function hasTranslatedTerm(text: string): boolean {
  return TERMS.some(([term]) => text.search(term) >= 0);
}
