/** A Spark Connect server that is running, or a cluster on which to start one with these spark-submit options. */
export type SparkTarget =
  { kind: 'remote'; url: string } | { kind: 'launch'; master: string; options: [flag: string, value?: string][] };

/** Where the engine's own messages go, by how much they matter. */
export type Log = Record<'warn' | 'tell' | 'detail', (message: string) => void>;
