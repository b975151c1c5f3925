// Reads the coasts and borders that build/base-map.js writes.

import { readFileSync } from 'node:fs';
import { builtFile } from '../../runtime/built-files.js';
import type { Box } from '../data.js';
import { boxOf } from '../lines.js';

const UNITS_PER_DEGREE = 1000;

export interface BoxedLine {
  line: Float32Array;
  box: Box;
}

export function readLines(name: 'coasts.bin' | 'borders.bin'): BoxedLine[] {
  const bytes = readFileSync(builtFile(name));
  let at = 0;
  const next = () => {
    let zigzag = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = bytes[at++];
      zigzag |= (byte & 127) << shift;
      if (byte < 128) return (zigzag >>> 1) ^ -(zigzag & 1);
    }
  };
  const lines: BoxedLine[] = [];
  while (at < bytes.length) {
    const line = new Float32Array(2 * next());
    let x = 0;
    let y = 0;
    for (let vertex = 0; vertex < line.length; vertex += 2) {
      x += next();
      y += next();
      line[vertex] = x / UNITS_PER_DEGREE;
      line[vertex + 1] = y / UNITS_PER_DEGREE;
    }
    lines.push({ line, box: boxOf(line) });
  }
  return lines;
}
