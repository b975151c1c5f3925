// The inner loops of reading Parquet. The caller lays the memory out, and leaves 64 spare bytes after the input and
// after the output, so that a loop can take 16 bytes at a time without minding the end.

export { unpackLz4 } from './lz4';
export { clearInfinities, lookUp, toSeconds } from './numbers';
export { expandRuns } from './runs';
export { unpackSnappy } from './snappy';
