// What a thread can be started to do. Each sets up only the modules that it uses.

export function commandLine() {
  return import('./main.js');
}

export async function passThread(): Promise<void> {
  await import('../engine/worker.js');
}

export async function shuffleThread(): Promise<void> {
  const { runShuffles } = await import('../study/scan/shuffles.js');
  const { workerThreads } = await import('../base/libraries.js');
  await runShuffles(workerThreads().workerData);
}
