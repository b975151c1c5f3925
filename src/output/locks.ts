// The hidden entries that runs keep in an output folder. Each is named after its process, so that what a killed run
// left behind can be told from what a running one needs.

import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, join } from 'node:path';
import { errorCode, failure } from '../messages/errors.js';

type Purpose = 'staging' | 'lock';

const ENTRY = /^\.hotspot-(staging|lock)-(\w+)-(\d+)-\w{6}$/;
const LOCK_PATIENCE_MS = 30_000;
/** A process on another host cannot be asked, so its entries go by age. */
const ABANDONED_AFTER_MS: Record<Purpose, number> = { lock: 20_000, staging: 24 * 3600_000 };

function thisHost(): string {
  return hostname().replace(/\W/g, '_') || '_';
}

export function ownPrefix(purpose: Purpose): string {
  return `.hotspot-${purpose}-${thisHost()}-${process.pid}-`;
}

export function removeStaleEntries(folder: string): void {
  for (const { path, live } of entriesIn(folder)) if (!live) rmSync(path, { recursive: true, force: true });
}

/** A run holds the lock if its entry is the only live one. Two that see each other both step back and try again. */
export async function takeLock(folder: string): Promise<() => void> {
  for (const deadline = Date.now() + LOCK_PATIENCE_MS; ; ) {
    const own = mkdtempSync(join(folder, ownPrefix('lock')));
    const release = () => rmSync(own, { recursive: true, force: true });
    const rival = entriesIn(folder).find(({ path, purpose, live }) => live && purpose === 'lock' && path !== own);
    if (!rival) return release;
    release();
    if (Date.now() > deadline) {
      throw failure(`another run is writing to ${folder}`, `If none is, delete ${basename(rival.path)} there.`);
    }
    await new Promise((resolve) => setTimeout(resolve, Math.random() * 20));
  }
}

function entriesIn(folder: string): { path: string; purpose: Purpose; live: boolean }[] {
  return readdirSync(folder).flatMap((name) => {
    const match = ENTRY.exec(name);
    if (!match) return [];
    const [path, purpose] = [join(folder, name), match[1] as Purpose];
    const age = Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
    return {
      path,
      purpose,
      live: match[2] === thisHost() ? isRunning(Number(match[3])) : age < ABANDONED_AFTER_MS[purpose],
    };
  });
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // A killed process still answers until its parent collects it, which in a container may be never.
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'latin1'));
  } catch (error) {
    return errorCode(error) !== 'ESRCH';
  }
}
