import { SaxesParser } from 'saxes';
import { failure, HotspotError, reasonOf } from '../../../base/errors.js';
import type { ZipEntry } from '../../sources/zip.js';
import { encodingToConvert } from '../format.js';

/** The parser holds whatever lies between two tags. A cell has at most 32,767 characters. */
const MOST_BYTES_WITHOUT_TAG = 16 << 20;
const MOST_DEPTH = 100;

export type Attributes = Record<string, string | undefined>;

/** Names come without a namespace's prefix, which writers choose freely. */
interface XmlHandlers {
  open(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
}

export function damagedWorkbook(file: string, reason: string): HotspotError {
  return failure(`${file}: the workbook is damaged (${reason})`, 'Download or save it again.');
}

/** Pauses after each chunk, for the caller to take what the handlers have gathered. */
export async function* parseInSteps(file: string, entry: ZipEntry, handlers: XmlHandlers): AsyncGenerator<void> {
  const localName = (name: string) => name.slice(name.indexOf(':') + 1);
  const parser = new SaxesParser();
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let bytesWithoutTag = 0;
  let depth = 0;
  // Markup may be offered twice: as a Choice for the programs that know some extension, and as a Fallback for others.
  let choiceDepth = Infinity;
  parser.on('opentag', ({ name, attributes }) => {
    bytesWithoutTag = 0;
    depth++;
    if (depth > MOST_DEPTH) throw new Error('it is nested too deeply');
    if (localName(name) === 'Choice') choiceDepth = Math.min(choiceDepth, depth);
    if (depth < choiceDepth) handlers.open(localName(name), attributes as Attributes);
  });
  parser.on('closetag', ({ name }) => {
    if (depth < choiceDepth) handlers.close?.(localName(name));
    if (depth === choiceDepth) choiceDepth = Infinity;
    depth--;
  });
  if (handlers.text) {
    parser.on('text', handlers.text);
    parser.on('cdata', handlers.text);
  }
  try {
    for await (const chunk of entry.chunks()) {
      bytesWithoutTag += chunk.length;
      if (bytesWithoutTag > MOST_BYTES_WITHOUT_TAG) throw new Error('a value is longer than 16 MiB');
      decoder ??= new TextDecoder(encodingToConvert(chunk, 1));
      parser.write(decoder.decode(chunk, { stream: true }));
      yield;
    }
    parser.close();
  } catch (error) {
    throw error instanceof HotspotError ? error : damagedWorkbook(file, `${entry.path}: ${reasonOf(error)}`);
  }
}

export async function parseAll(file: string, entry: ZipEntry, handlers: XmlHandlers): Promise<void> {
  for await (const _ of parseInSteps(file, entry, handlers));
}

/** Gathers the text of a cell or a shared string, which may be in several runs, without its phonetic guide. */
export class CellText {
  #text = '';
  #isInValue = false;
  #isInGuide = false;

  open(name: string): void {
    if (name === 'rPh') this.#isInGuide = true;
    this.#isInValue = (name === 'v' || name === 't') && !this.#isInGuide;
  }

  add(text: string): void {
    if (this.#isInValue) this.#text += text;
  }

  close(name: string): void {
    if (name === 'rPh') this.#isInGuide = false;
    this.#isInValue = false;
  }

  /** Characters that XML cannot hold are written as in `_x000D_`. */
  take(): string {
    const text = this.#text;
    this.#text = '';
    if (!text.includes('_x')) return text.trim();
    return text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16))).trim();
  }
}
