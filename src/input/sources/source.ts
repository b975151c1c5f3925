import type { Pipe } from './pipe.js';

export interface DiskFile {
  name: string;
  size: number;
}

export type Source = DiskFile | Pipe;
