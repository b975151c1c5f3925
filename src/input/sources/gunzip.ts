// Gzip of any number of members. zlib stops at the zeros with which tapes and block devices pad a member.

import { createGunzip, type Gunzip } from 'node:zlib';

const OUTPUT_BYTES = 1 << 20;

/** The chunk that zlib was last given, and how many bytes it had taken before it. */
interface Progress {
  chunk: Buffer;
  takenBefore: number;
}

export async function* gunzipped(chunks: AsyncGenerator<Buffer>): AsyncGenerator<Buffer> {
  try {
    let chunk = await afterPadding(Buffer.alloc(0), chunks);
    while (chunk) {
      const gunzip = createGunzip({ chunkSize: OUTPUT_BYTES });
      const progress = { chunk, takenBefore: 0 };
      feed(gunzip, progress, chunks).catch((error) => gunzip.destroy(error));
      yield* gunzip;
      chunk = await afterPadding(untaken(gunzip, progress), chunks);
    }
  } finally {
    // Not awaited, as a pipe may stay silent.
    chunks.return(undefined).catch(() => {});
  }
}

function untaken(gunzip: Gunzip, { chunk, takenBefore }: Progress): Buffer {
  return chunk.subarray(gunzip.bytesWritten - takenBefore);
}

/** A chunk at a time, so that it is known where zlib stopped. */
async function feed(gunzip: Gunzip, progress: Progress, chunks: AsyncGenerator<Buffer>): Promise<void> {
  for (;;) {
    await new Promise((written) => gunzip.write(progress.chunk, written));
    if (gunzip.destroyed || untaken(gunzip, progress).length > 0) return;
    const next = await chunks.next();
    if (next.done) break;
    progress.chunk = next.value;
    progress.takenBefore = gunzip.bytesWritten;
  }
  gunzip.end();
}

async function afterPadding(rest: Buffer, chunks: AsyncGenerator<Buffer>): Promise<Buffer | undefined> {
  for (let chunk = rest; ; ) {
    const start = chunk.findIndex((byte) => byte !== 0);
    if (start >= 0) return chunk.subarray(start);
    const next = await chunks.next();
    if (next.done) return undefined;
    chunk = next.value;
  }
}
