import type { Packing } from '../../sources/bytes.js';
import type { Content } from '../format.js';

export function packingOf({ gzip, start }: Content, statedEncoding?: string): Packing {
  return { gzip, encoding: utf16Kind(start) ?? (statedEncoding === 'utf-8' ? undefined : statedEncoding) };
}

/** JSON starts with a byte order mark or an ASCII character, so two bytes tell. */
function utf16Kind([first, second]: Buffer): string | undefined {
  if (first === 0xff || second === 0) return 'utf-16le';
  return first === 0xfe || first === 0 ? 'utf-16be' : undefined;
}
