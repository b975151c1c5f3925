// Finds the columns that say where a row is and what it is about: by their names, and by whether they hold words.

import { failure } from '../../base/errors.js';
import { type Columns, columnsOfPoint, type Describing, type InputOptions } from './columns.js';
import { lacksTimeOfDay } from './find-clock.js';
import { wordsOf } from './names.js';
import { columnsNamed, type Sample } from './sample.js';
import { looksNumeric } from './values/number.js';
import { parsePoint } from './values/point.js';

/** A kind of name. Scripts that put no gap between words are searched as they are. */
interface Naming {
  word: RegExp;
  otherScripts?: RegExp;
}

const ADDRESS: Naming = {
  word: /^(.*add?ress?e?|addr?|adr|direccion|domicilio|endereco|morada|indirizzo|anschrift|osoite|alamat|block|intersection|junction|kreuzung|cruce|carrefour)$/,
  otherScripts: /住所|町丁目|所在地|地址|交差点名|주소|소재지|адрес|διεύθυνση|địa chỉ|ที่อยู่|عنوان/i,
};
const ROAD: Naming = {
  word: /^((on|cross|at|main)?(street|road)(name)?|rd|tway|highway|strasse(nname)?|calle|carrer|rua|logradouro|rue|voie|via|strada|straat(naam)?|ulica|sokak|cadde|jalan|katu|gata|vei|vej)$/,
  otherScripts: /道路名|路線名|路名|도로명|улица|вулиця|οδός|đường|ถนน|شارع/i,
};
/** These may as well be a kind of place, such as "apartment". */
const PLACE: Naming = {
  word: /^(location|place|site|lugar|ubicacion|localizacion|local|localizacao|lieu|luogo|localita|(tat|unfall|stand)?ort|locatie|plaats|miejsce|lokasi|konum)$/,
  otherScripts: /場所|地名|地[点點]|장소|지점|место/i,
};
const DISTRICT: Naming = {
  word: /^(neighbou?rhood|nbhd|hood|district|boro(ugh)?|barri|ward|suburb|community|barrio|colonia|distrito|alcaldia|bairro|quartiere?|stadtteil|ortsteil|bezirk|wijk|buurt|dzielnica|mahalle|kelurahan|kaupunginosa|bydel)$/,
  otherScripts: /地区|区名|街道|동명|읍면동|район/i,
};
/** The words that may stand beside those: `street_name` is a place, and `road_surface` is not. */
const OF_THE_PLACE =
  /^(name|nm|nom|nombre|nome|naam|text|id|full|hundred|100|primary|main|first|1|a|on|of|de|del|do|da|du|la|x|line|area|cluster|local|authority|police|approx(imate)?|generali[sz]ed|nearest|pickup|start|origin|incident|event|crash|acc(dn|idente?)?|acidente|siniestro|unfall|collision|offen[cs]e|crime|occurrence|hechos?|ocorrencia|properties)$/;
const OTHER_ROAD = /^(cross.*|secondary|second|off|at.*|intersect.*|2|b|transversal|esquina|quer.*)$/;

const OFFENCE: Naming = {
  word: /^(offen[cs]e|ofns|crime|crm|delito|delikt(s?art)?|delit|natura|straftat|infraction|reato|natureza|rubrica|misdrijf|przestepstwo|(impac|impact|crime|event|incident|call)type|unfall(typ|art))$/,
  otherScripts: /罪[名種]|手口|案[类類由]|범죄|죄종|преступлени/i,
};
const TYPE: Naming = {
  word: /^(type|category|kind|class|classification|tipo|tipus|tipologia|modalidade?|categoria|(hoofd)?categorie|kategori[ea]?|aard|art|typ|soort|rodzaj|jenis|tur|turu|tyyppi)$/,
  otherScripts: /種[別類]|[类類][型別别]|种类|分類|유형|종류|тип|вид|категори|τύπος|loại|ประเภท|نوع/i,
};
const DESCRIPTION: Naming = {
  word: /^(description|desc|descripcion?|descricao|nature|problem|complaint|cause|diagnosis|disease|service|general)$/,
};
/** The words that may stand beside those: `primary_type` is what happened, and `payment_type` is not. */
const OF_THE_EVENT =
  /^(primary|main|major|general|initial|final|highest|parent|group|name|text|cd|code|mci|ucr|nibrs|of|de|del|do|da|di|d|sr|call|service|id|first|declaration|ongeval|request|case|event|evento|incident|incidente|occurrence|ocorrencia|hecho|crash|collision|accident|accidente|acidente|siniestro|unfall|impact|homicide|violation|disease|fire|apurada|properties)$/;

const COUNT = /^(n|count|cases|deaths|incidents|events|casos|cas|anzahl|f(ae|a)lle|aantal|件数|건수)$/;

/** A place's name differs from row to row, and a kind does not. */
const FEWEST_PLACES = 6;
const DISTINCT_SHARE = 0.8;

export function namesDescription(name: string): boolean {
  return [ADDRESS, ROAD, PLACE, DISTRICT, OFFENCE, TYPE, DESCRIPTION, { word: COUNT }].some((naming) =>
    isNamed(name, naming),
  );
}

export function findDescription(sample: Sample, columns: Columns, { address, kind }: InputOptions): Describing {
  const taken = columnsOfPoint(columns);
  const others = sample.columns.filter((column) => !taken.includes(column));
  // A column that is empty so far may fill later.
  const worded = [
    ...others.filter((column) => holdsWords(sample, column)),
    ...others.filter((column) => !sample.hasValues(column)),
  ];
  const hasHours = columns.time !== undefined && !lacksTimeOfDay(sample, columns.time);
  const telling = hasHours && columns.time ? [...others, columns.time.column] : others;
  const tellsRowsApart = columns.time?.clock || telling.some((column) => isMostlyDistinct(sample.values(column)));
  return {
    address: address === undefined ? findAddress(sample, worded) : statedAddress(sample, address),
    kind: kind === undefined ? findKind(sample, worded) : sample.resolve('--kind', kind),
    count: others.find(
      (column) => COUNT.test(wordsOf(sample.label(column)).join(' ')) && sample.mostly(column, looksNumeric),
    ),
    hasHours,
    identity: tellsRowsApart ? sample.columns : undefined,
  };
}

function statedAddress(sample: Sample, stated: string): number[] {
  const isOneName = columnsNamed(sample.names ?? [], stated).length > 0;
  const references = isOneName ? [stated] : stated.split(',');
  if (references.length > 2) throw failure('--address takes one column, or the two roads of a junction');
  return references.map((reference) => sample.resolve('--address', reference));
}

function findAddress(sample: Sample, columns: number[]): number[] {
  const fullness = (column: number) => sample.values(column).length / sample.rows.length;
  const isOtherRoad = (column: number) => wordsOf(sample.label(column)).some((word) => OTHER_ROAD.test(word));
  const fitting = withOnlyWords(sample, columns, [OF_THE_PLACE, OTHER_ROAD], [ADDRESS, ROAD, PLACE, DISTRICT]);
  const named = (naming: Naming) => fitting.filter((column) => isNamed(sample.label(column), naming));
  const areMany = (column: number) =>
    new Set(sample.values(column)).size >= Math.min(FEWEST_PLACES, sample.rows.length / 4);
  const withCrossing = (candidates: number[]) => {
    const main = candidates.find((column) => !isOtherRoad(column));
    const [crossing] = candidates.filter(isOtherRoad).sort((a, b) => fullness(b) - fullness(a));
    return main === undefined ? undefined : [main, crossing].filter((column) => column !== undefined);
  };

  const isUsual = (column: number) => fullness(column) >= 0.5;
  return (
    withCrossing(named(ADDRESS).filter((column) => isUsual(column) && !isOtherRoad(column))) ??
    withCrossing(named(ROAD)) ??
    withCrossing(named(PLACE).filter((column) => isUsual(column) && areMany(column))) ??
    [...named(ADDRESS), ...named(DISTRICT)].slice(0, 1)
  );
}

function findKind(sample: Sample, columns: number[]): number | undefined {
  const namings = [OFFENCE, TYPE, DESCRIPTION];
  const fitting = withOnlyWords(sample, columns, [OF_THE_EVENT], namings);
  const repeating = fitting.filter((column) => !isMostlyDistinct(sample.values(column)));
  const named = namings.flatMap((naming) => repeating.filter((column) => isNamed(sample.label(column), naming)));
  return named.find((column) => sample.hasValues(column)) ?? named[0];
}

/** The columns whose names have no other word in Latin letters. */
function withOnlyWords(sample: Sample, columns: number[], words: RegExp[], namings: Naming[]): number[] {
  const known = [...words, ...namings.map(({ word }) => word)];
  const isKnown = (word: string) => known.some((pattern) => pattern.test(word));
  return columns.filter((column) => plainWordsOf(sample.label(column)).every(isKnown));
}

/** Without the words that `wordsOf` makes of other scripts. */
function plainWordsOf(name: string): readonly string[] {
  return wordsOf(name.replaceAll('ß', 'ss').replace(/[^\p{Script=Latin}\p{M}\d]+/gu, ' '));
}

function isNamed(name: string, { word, otherScripts }: Naming): boolean {
  return plainWordsOf(name).some((each) => word.test(each)) || Boolean(otherScripts?.test(name));
}

/** Not codes, flags or positions. */
function holdsWords(sample: Sample, column: number): boolean {
  const hasWord = (value: string) => /\p{L}{3}|\p{Lo}{2}|\p{L} \p{L}{2}|^\p{L}{1,2}[- ]\d+\b/u.test(value);
  const isFlag = (value: string) => /^(true|false|yes|no)$/i.test(value);
  return sample.mostly(column, (value) => hasWord(value) && !isFlag(value) && !parsePoint(value));
}

/** Too few values tell nothing. */
function isMostlyDistinct(values: string[]): boolean {
  return values.length >= 20 && new Set(values).size >= DISTINCT_SHARE * values.length;
}
