import { Pipe } from './pipe.js';
import type { ZipEntry } from './zip.js';

export interface DiskFile {
  name: string;
  size: number;
}

export type Source = DiskFile | Pipe;

/** A file in a zip archive. Like any pipe it flows from its start, but it can be unpacked again, so nothing is kept. */
export class ZipMember extends Pipe {
  constructor(
    readonly archiveName: string,
    readonly entry: ZipEntry,
    /** All the entries of the archive. */
    readonly siblings: ZipEntry[],
  ) {
    super(`${archiveName}/${entry.path}`, async () => {
      const { Readable } = await import('node:stream');
      return Readable.from(entry.chunks(), { highWaterMark: 1 });
    });
  }

  override chunks(): AsyncGenerator<Buffer> {
    return this.entry.chunks();
  }
}
