// The hidden entries that runs keep in an output folder. Each is named after its process, so that what a killed run
// left behind can be told from what a running one needs.

import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, join } from 'node:path';
import { errorCode, failure } from '../base/errors.js';

type Purpose = 'staging' | 'lock';

interface Entry {
  path: string;
  purpose: Purpose;
  /** Whether the run that made it is still going. */
  live: boolean;
}

/** `.hotspot-<purpose>-<host>-<pid>-<random>` */
const ENTRY_NAME = /^\.hotspot-(staging|lock)-(\w+)-(\d+)-\w{6}$/;
const LOCK_TIMEOUT_MS = 30_000;
const LONGEST_BACKOFF_MS = 20;
/** A process on another host cannot be asked, so its entries go by age. */
const ABANDONED_AFTER_MS: Record<Purpose, number> = { lock: 20_000, staging: 24 * 3600_000 };

function thisHost(): string {
  return hostname().replace(/\W/g, '_') || '_';
}

export function ownPrefix(purpose: Purpose): string {
  return `.hotspot-${purpose}-${thisHost()}-${process.pid}-`;
}

export function removeStaleEntries(folder: string): void {
  for (const { path, live } of entriesIn(folder)) {
    if (!live) rmSync(path, { recursive: true, force: true });
  }
}

/** A run holds the lock if its entry is the only live one. Two that see each other both back off and retry. */
export async function takeLock(folder: string): Promise<() => void> {
  const deadline = Date.now() + LOCK_TIMEOUT_MS;
  while (true) {
    const own = mkdtempSync(join(folder, ownPrefix('lock')));
    const release = () => rmSync(own, { recursive: true, force: true });
    const otherLock = entriesIn(folder).find(({ path, purpose, live }) => live && purpose === 'lock' && path !== own);
    if (!otherLock) return release;
    release();
    if (Date.now() > deadline) {
      throw failure(`another run is writing to ${folder}`, `If none is, delete ${basename(otherLock.path)} there.`);
    }
    await new Promise((resolve) => setTimeout(resolve, Math.random() * LONGEST_BACKOFF_MS));
  }
}

function entriesIn(folder: string): Entry[] {
  const entries: Entry[] = [];
  for (const name of readdirSync(folder)) {
    const match = ENTRY_NAME.exec(name);
    if (!match) continue;
    const purpose = match[1] as Purpose;
    const host = match[2];
    const pid = Number(match[3]);
    const path = join(folder, name);
    const modified = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    const live = host === thisHost() ? isRunning(pid) : Date.now() - modified < ABANDONED_AFTER_MS[purpose];
    entries.push({ path, purpose, live });
  }
  return entries;
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return !isZombie(pid);
  } catch (error) {
    return errorCode(error) !== 'ESRCH';
  }
}

/** A killed process still answers until its parent collects it, which in a container may be never. */
function isZombie(pid: number): boolean {
  if (process.platform !== 'linux') return false;
  return /\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'latin1'));
}
