// Snappy and LZ4, which both alternate literal bytes with repeats of earlier output. The caller lays the memory out,
// and leaves 64 spare bytes after the input and after the output, so that everything can be copied 16 bytes at a time.

export { unpackLz4 } from './lz4';
export { unpackSnappy } from './snappy';
