// The inner loops of reading Parquet. The caller lays the memory out, and leaves 64 spare bytes after the input and
// after the output, so that a loop can take 16 bytes at a time without minding the end.

export { clearInfinities, expandRuns, lookUp, toSeconds } from './numbers';
export { unpackLz4, unpackSnappy } from './unpack';
