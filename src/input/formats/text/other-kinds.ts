// Kinds of file that are not read, each with a command that turns it into one that is.

// biome-ignore-all lint/suspicious/noControlCharactersInRegex: file signatures are made of them

import { failure } from '../../../base/errors.js';
import { shellWord } from '../../../base/phrases.js';
import { Pipe } from '../../sources/pipe.js';
import { ZipMember } from '../../sources/source.js';
import type { Content } from '../format.js';

const toGeoPackage = 'ogr2ogr -f GPKG converted.gpkg FILE';
const toWorkbook = 'ogr2ogr -f XLSX converted.xlsx FILE';

interface OtherKind {
  signature: RegExp;
  what: string;
  /** What it is called once it is taken out of an archive, as GDAL goes by extensions. */
  extension: string;
  /** Writes `converted` or `unpacked`. */
  command: string;
}

const kind = (signature: RegExp, what: string, extension: string, command: string): OtherKind => {
  return { signature, what, extension, command };
};

const OTHER_KINDS = [
  kind(/^\xd0\xcf\x11\xe0/, 'an Excel workbook of the old kind (.xls), or one with a password', 'xls', toWorkbook),
  kind(/^PK\x03\x04.{26}mimetype/s, 'an OpenDocument workbook', 'ods', toWorkbook),
  kind(/^PK(\x03\x04|\x05\x06)/, 'a zip archive', 'zip', 'unzip FILE -d unpacked'),
  kind(/^.{257}ustar/s, 'a tar archive', 'tar', 'mkdir unpacked && tar -xf FILE -C unpacked'),
  kind(/^BZh\d1AY/, 'compressed with bzip2', 'bz2', 'bzip2 -dc FILE > unpacked'),
  kind(/^\xfd7zXZ/, 'compressed with xz', 'xz', 'xz -dc FILE > unpacked'),
  kind(/^\x28\xb5\x2f\xfd/, 'compressed with zstd', 'zst', 'zstd -dc FILE > unpacked'),
  kind(/^7z\xbc\xaf/, 'a 7-Zip archive', '7z', '7z x -ounpacked FILE'),
  kind(/^fgb\x03/, 'FlatGeobuf', 'fgb', toGeoPackage),
  kind(/^(\xef\xbb\xbf)?\s*(<[?!].*)?<gpx[\s>]/s, 'GPX', 'gpx', toGeoPackage),
  kind(/^(\xef\xbb\xbf)?\s*<.*opengis\.net\/gml/s, 'GML', 'gml', toGeoPackage),
];
const WEB_PAGE = /^\s*<[!?a-z]/i;

const PICTURE = /^(%PDF|\x89PNG|\xff\xd8\xff|GIF8|\{\\rtf)/;
/** Two numbers, each a field of its own. */
const ROW_OF_VALUES = /(^|[,;|\t (])"?-?\d[\d.]*"?([,;|\t].*[,;|\t]|[,;|\t ]+)"?-?\d[\d.]*"?($|[,;|\t)])/;
const LONGEST_LINE_TESTED = 400;

/** Whether a file's start shows a page, a picture, or lines of which most have no numbers. */
export function isProseOrPicture(start: Buffer): boolean {
  const text = start.toString('latin1');
  if (OTHER_KINDS.some(({ signature }) => signature.test(text))) return false;
  if (PICTURE.test(text) || WEB_PAGE.test(text)) return true;
  const lines = text.split(/[\r\n]+/).filter(Boolean);
  const rows = lines.filter((line) => ROW_OF_VALUES.test(line.slice(0, LONGEST_LINE_TESTED)));
  return !text.includes('\0') && rows.length <= lines.length / 4;
}

/** `start` is the first bytes, one character each. With `content`, the command also takes the file out of its zip. */
export function refuseOtherKinds(name: string, start: string, content?: Content): void {
  const found = OTHER_KINDS.find(({ signature }) => signature.test(start));
  if (found) throw failure(`${name} is ${found.what}`, remedyFor(name, found, content));
  if (!WEB_PAGE.test(start)) return;
  throw failure(
    `${name} is a web page or XML`,
    'If it was downloaded, the link led to a page about the data. Open it in a browser, and take its link to CSV.',
  );
}

function remedyFor(name: string, { extension, command }: OtherKind, content: Content | undefined): string {
  const result = /converted\.\w+|unpacked/.exec(command)?.[0];
  const on = (file: string) => command.replace('FILE', () => shellWord(file));
  const run = (steps: string) => `Run this, and give ${result} instead: ${steps}`;
  const copy = `copy.${extension}`;
  const source = content?.source;
  const gunzip = content?.gzip ? ' | gunzip' : '';
  if (source instanceof ZipMember) {
    // To unzip, a member's name is a pattern.
    const member = source.entry.path.replace(/[[*?]/g, '[$&]');
    return run(`unzip -p ${shellWord(source.archiveName)} ${shellWord(member)}${gunzip} > ${copy} && ${on(copy)}`);
  }
  if (source instanceof Pipe) return `Save it as ${copy}${gunzip && ', through gunzip'}. ${run(on(copy))}`;
  // tar undoes gzip by itself.
  if (gunzip && extension !== 'tar') return run(`gunzip < ${shellWord(name)} > ${copy} && ${on(copy)}`);
  return run(on(name));
}
