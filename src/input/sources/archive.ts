// A zip archive as the data files that it holds.

// biome-ignore-all lint/suspicious/noControlCharactersInRegex: file signatures are made of them

import { failure } from '../../base/errors.js';
import { listed } from '../../base/phrases.js';
import { firstBytesOf, openSeekable } from './bytes.js';
import { isHidden, mayBeTable } from './list-files.js';
import { Pipe } from './pipe.js';
import { withoutSidecars } from './sidecars.js';
import { type Source, ZipMember } from './source.js';
import { fileGeodatabase, partitionsOf } from './table-log.js';

/** Reaches past the name of the first entry. */
const SIGNATURE_BYTES = 64;
const ZIP = /^PK(\x03\x04|\x05\x06|\x07\x08)/;
/** Office documents are zip archives too, and start with one of these entries. */
const OFFICE_OPEN_XML =
  /^PK\x03\x04.{26}(\[Content_Types\]\.xml|_rels\/|docProps\/|xl\/|workbook\.xml|(work|chart)sheets\/|drawings\/|theme\/theme|customXml\/|\[trash\])/s;
const OPEN_DOCUMENT = /^PK\x03\x04.{26}mimetype/s;

const DOCUMENT_TYPE = /\.(pdf|docx?|rtf|odt|md|html?|xml|xsd|css|js|ya?ml|png|jpe?g|gif|svg|lyrx?|qml|sld|ini|csvt)$/i;
const ABOUT_THE_DATA =
  /(^|[^a-z])(read.?me|l[ei]+[sa].?m(e|oi)|meta.?dat(a|en|os)|data.?dictionary|code.?book|datapackage)([^a-z]|$)|^(licen[cs]e|copying|changelog|citation|terms|notes?|version|thumbs)(\.\w+)?$/i;

export interface OpenArchive {
  members: ZipMember[];
  /** The names of tables that were taken for something else than data. */
  passedOver: string[];
  close(): void;
}

export function isOfficeOpenXml(start: Buffer): boolean {
  return OFFICE_OPEN_XML.test(start.toString('latin1', 0, SIGNATURE_BYTES));
}

/** Nothing, if the source is no archive. */
export async function openArchive(source: Source): Promise<OpenArchive | undefined> {
  if (!(await isArchive(source))) return undefined;
  const { zipEntries } = await import('./zip.js');
  const { fd, size, close } = await openSeekable(source);
  try {
    const entries = await zipEntries({ name: source.name, fd, size });
    const visible = entries.filter(({ path }) => !path.split('/').some(isHiddenInArchive));
    const all = visible.map((entry) => new ZipMember(source.name, entry, entries));
    const members = dataAmong(all).sort((a, b) => (a.name < b.name ? -1 : 1));
    if (members.length === 0) throw noData(source.name, all);
    refuseDatabase(source.name, entries);
    for (const member of members) member.tableColumns = partitionsOf(member.entry.path).values;
    const taken = new Set(members.map(({ entry }) => entry));
    const others = entries.filter((entry) => !taken.has(entry) && entry.size > 0 && mayBeTable(entry.path));
    return {
      members,
      passedOver: others.map(({ path }) => `${source.name}/${path}`),
      close() {
        for (const member of members) member.close();
        close();
      },
    };
  } catch (error) {
    close();
    throw error;
  }
}

async function isArchive(source: Source): Promise<boolean> {
  if (source instanceof Pipe) source.hold();
  const bytes = await firstBytesOf(source);
  if (source instanceof Pipe) source.release();
  const start = bytes.toString('latin1', 0, SIGNATURE_BYTES);
  return ZIP.test(start) && !OFFICE_OPEN_XML.test(start) && !OPEN_DOCUMENT.test(start);
}

function isHiddenInArchive(name: string): boolean {
  return name !== '.' && name !== '..' && isHidden(name);
}

/** A name such as `metadata.csv` counts against a file only where there are others. */
function dataAmong(members: ZipMember[]): ZipMember[] {
  const files = withoutSidecars(members).filter(({ name, entry }) => entry.size > 0 && !DOCUMENT_TYPE.test(name));
  const data = files.filter(({ name }) => !isAboutTheData(name));
  return data.length > 0 ? data : files;
}

export function isAboutTheData(path: string): boolean {
  return ABOUT_THE_DATA.test(path.split(/[\\/]/).at(-1) ?? '');
}

function noData(name: string, members: ZipMember[]): Error {
  const paths = members.map(({ entry }) => entry.path);
  return failure(`${name} holds no data file`, `Its members: ${listed(paths) || 'none'}. Check the download.`);
}

function refuseDatabase(name: string, entries: { path: string }[]): void {
  if (entries.some(({ path }) => path.endsWith('.gdbtable'))) throw fileGeodatabase(name, `/vsizip/${name}`);
  if (!entries.some(({ path }) => /(^|\/)(_delta_log|\.hoodie)\//.test(path))) return;
  throw failure(`${name} holds a Delta or Hudi table, some of whose files may be superseded`, 'Unpack it first.');
}
