// Patterns and file URLs as they are typed on each system.

import type { PlatformPath } from 'node:path';

/** As the glob library takes it, with forward slashes. */
export interface Pattern {
  /** The drive or network share that it starts with, if any. The search has to start there. */
  volume: string;
  /** The whole pattern. */
  text: string;
  isAbsolute: boolean;
}

/** On Windows a backslash parts folders. Elsewhere it takes away the next character's special meaning. */
export function patternOf(typed: string, paths: PlatformPath): Pattern {
  const text = typed.replaceAll(paths.sep, '/');
  const { root } = paths.parse(text);
  return { volume: root === '/' ? '' : root, text, isAbsolute: root !== '' };
}

/** `file:/path` or `file:///path`, as a path. Unlike `fileURLToPath`, it lets a stray %, ? or # stand. */
export function pathOfFileUrl(url: string, paths: PlatformPath): string {
  const decoded = (codes: string) => Buffer.from(codes.replaceAll('%', ''), 'hex').toString();
  const path = url.replace(/^file:(\/\/)?/i, '').replace(/(%[\da-f]{2})+/gi, decoded);
  const startsWithDrive = paths.sep === '\\' && /^\/[a-z]:/i.test(path);
  return startsWithDrive ? path.slice(1) : path;
}
