/** A Spark Connect server that is running. */
interface RemoteTarget {
  kind: 'remote';
  url: string;
}

/** A cluster on which to start a Spark Connect server, with these spark-submit options. */
export interface LaunchTarget {
  kind: 'launch';
  master: string;
  options: [flag: string, value?: string][];
}

export type SparkTarget = RemoteTarget | LaunchTarget;

/** Where the engine's own messages go, by how much they matter. */
export interface Log extends Record<'warn' | 'tell' | 'detail', (message: string) => void> {
  progress(share: number | undefined, label: string): void;
}

/** Ends the remedy for whatever the embedded engine reads and Spark does not. */
export const OR_RUN_LOCALLY = 'or run without --master and --remote';
