// Where a Spark Connect server is, and how to sign in to it.

import type { HotspotError } from '../../../messages/errors.js';
import { usageError } from '../../../messages/errors.js';

const DEFAULT_PORT = '15002';
const HIGHEST_PORT = 65_535;
/** Captures the host, the port and the parameters. */
const CONNECT_URL = /^sc:\/\/([\w.-]+|\[[\da-f:.]+\])(?::(\d{1,5}))?\/?((?:;.*)?)$/i;

export interface Address {
  /** host:port, which is all of it that may be shown. */
  endpoint: string;
  tls: boolean;
  token?: string;
  userId?: string;
  /** Any other parameters, which Spark's clients send as headers. */
  headers: Record<string, string>;
}

/** Reads `sc://host:port/;name=value;…`. */
export function parseAddress(url: string): Address {
  const [, host, port = DEFAULT_PORT, parameterText] = CONNECT_URL.exec(url) ?? [];
  if (!host || Number(port) > HIGHEST_PORT) {
    throw invalidAddress('it does not start with sc://, a host and a port');
  }

  // `session_id` is dropped, as every run has a session of its own.
  const parameters = parseParameters(parameterText);
  const { token, use_ssl: useSsl = 'false', user_id: userId, session_id: _, ...headers } = parameters;
  if (!/^(true|false)$/i.test(useSsl)) throw invalidAddress('use_ssl must be true or false');
  return {
    endpoint: `${host}:${port}`,
    tls: useSsl.toLowerCase() === 'true',
    token: token ?? process.env.SPARK_CONNECT_AUTHENTICATE_TOKEN,
    userId,
    headers,
  };
}

export function withoutToken(text: string, token: string | undefined): string {
  return token ? text.replaceAll(token, '***') : text;
}

function parseParameters(text: string): Record<string, string> {
  const parameters: Record<string, string> = {};
  for (const pair of text.split(';').filter(Boolean)) {
    const [, name, encodedValue] = /^([\w.-]+)=(.*)$/.exec(pair) ?? [];
    if (!name) throw invalidAddress('each parameter must be name=value');
    parameters[name] = percentDecoded(encodedValue);
    if (/[^ -~]/.test(parameters[name])) throw invalidAddress(`the value of ${name} is not plain ASCII`);
  }
  return parameters;
}

/** Unlike `decodeURIComponent`, it lets a lone `%` stand. */
function percentDecoded(text: string): string {
  return text.replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
}

/** The URL is never repeated, for it may hold a token. */
function invalidAddress(reason: string): HotspotError {
  return usageError(
    `--remote is not valid: ${reason}`,
    "Write sc://host:15002, or 'sc://host:443/;token=…;use_ssl=true'.",
  );
}
