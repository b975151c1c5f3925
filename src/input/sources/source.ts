import { Pipe } from './pipe.js';
import type { ZipEntry } from './zip.js';

export interface DiskFile {
  name: string;
  size: number;
  /** How it was when it was listed. */
  stamp?: Stamp;
  /** The columns of the table that it is part of, with their values for it unless it stores them itself. */
  tableColumns?: Record<string, string>;
}

export interface Stamp {
  inode: number;
  modified: number;
  /** Its last bytes, which stay where they are if more is only appended. */
  tail: string;
}

export type Source = DiskFile | Pipe;

/** A file in a zip archive. Like any pipe it flows from its start, but it can be unpacked again, so nothing is kept. */
export class ZipMember extends Pipe {
  tableColumns: DiskFile['tableColumns'];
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
