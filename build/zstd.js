// Takes the reference zstd decoder, as WebAssembly, out of the zstddec package. The package's own wrapper ignores the
// decoder's errors and allocates an array for each piece, and a module that it compiles cannot be shared with threads.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import binaryen from 'assemblyscript/binaryen';

export const ZSTD_PACKAGE = 'node_modules/zstddec';
/** Every WebAssembly module starts alike, in Base64 too. */
const EMBEDDED_MODULE = /AGFzbQ[A-Za-z0-9+/=]+/;

export function buildZstd(target) {
  const script = readFileSync(join(ZSTD_PACKAGE, 'dist/zstddec-stream.mjs'), 'utf8');
  const decoder = binaryen.readBinary(Buffer.from(EMBEDDED_MODULE.exec(script)[0], 'base64'));
  // It was compiled for size, and V8 inlines no WebAssembly. Without the calls in its inner loop it is a fifth faster.
  const { BulkMemory, BulkMemoryOpt, SignExt, MutableGlobals, NontrappingFPToInt } = binaryen.Features;
  decoder.setFeatures(BulkMemory | BulkMemoryOpt | SignExt | MutableGlobals | NontrappingFPToInt);
  binaryen.setAlwaysInlineMaxSize(200);
  decoder.runPasses(['inlining-optimizing']);
  writeFileSync(target, decoder.emitBinary());
}
