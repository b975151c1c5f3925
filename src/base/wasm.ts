// The WebAssembly modules, and the arrays that their loops work on.

import { readFileSync } from 'node:fs';
import { failure } from './errors.js';
import { builtFile, type WasmFile } from './package.js';

const PAGE_BYTES = 1 << 16;
/** A cache line. So many spare bytes follow each array, as a loop may take a whole vector at its end. */
const ALIGNMENT = 64;

/** Threads are given this, so that they share the work of optimising each module. */
export const compiledModules: Partial<Record<WasmFile, WebAssembly.Module>> = {};

export function compiled(name: WasmFile): WebAssembly.Module {
  compiledModules[name] ??= new WebAssembly.Module(readFileSync(builtFile(name)));
  return compiledModules[name];
}

export function instantiate<Exports>(name: WasmFile, imports?: WebAssembly.Imports): Exports {
  try {
    return new WebAssembly.Instance(compiled(name), imports).exports as Exports;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    // V8 reserves gigabytes of addresses around each memory, and never touches them.
    throw failure(
      'there is no room for WebAssembly, most likely because virtual memory is limited, as by ulimit -v',
      'Lift that limit, or set NODE_OPTIONS=--disable-wasm-trap-handler (Node 20.15 or later).',
    );
  }
}

interface ArrayKind {
  BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, offset: number, length: number): { set(values: ArrayLike<number>): void };
}

/** By name: the kind of each array, and its length or its values. */
type Layout = Record<string, [ArrayKind & { prototype: unknown }, number | ArrayLike<number>]>;

type ArraysOf<Arrays extends Layout> = { [Name in keyof Arrays]: Arrays[Name][0]['prototype'] };

/**
 * Lays out all the arrays of a memory at once, in place of any earlier ones, which growing it would detach. An array's
 * `byteOffset` is its address. Pages that are never touched take no room.
 */
export function allocate<Arrays extends Layout>(memory: WebAssembly.Memory, layout: Arrays): ArraysOf<Arrays> {
  // The first page holds the module's own constants.
  let end = PAGE_BYTES;
  const placed = Object.entries(layout).map(([name, [Kind, content]]) => {
    const length = typeof content === 'number' ? content : content.length;
    const address = end;
    end += (Math.ceil((length * Kind.BYTES_PER_ELEMENT) / ALIGNMENT) + 1) * ALIGNMENT;
    return { name, Kind, content, address, length };
  });
  const lacking = end - memory.buffer.byteLength;
  if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));

  const arrays: Record<string, unknown> = {};
  for (const { name, Kind, content, address, length } of placed) {
    const array = new Kind(memory.buffer, address, length);
    if (typeof content !== 'number') array.set(content);
    arrays[name] = array;
  }
  return arrays as ArraysOf<Arrays>;
}

/** Copies the first values of a column in, and returns their address. */
export function copyIn(into: Float64Array, values: Float64Array, count: number): number {
  into.set(values.subarray(0, count));
  return into.byteOffset;
}
