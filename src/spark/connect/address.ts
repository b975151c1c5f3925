// Where a Spark Connect server is, and how to talk to it: Spark's connection string.

import { once } from 'node:events';
import { type AddressInfo, connect, createServer, isIPv4 } from 'node:net';
import { type HotspotError, usageError } from '../../base/errors.js';

const DEFAULT_PORT = '15002';
const HIGHEST_PORT = 65_535;
/** Captures the host, the port and the parameters. */
const CONNECT_URL = /^sc:\/\/([\w.-]+|\[[\da-f:.]+\])(?::(\d{1,5}))?\/?((?:;.*)?)$/i;
const NOT_PLAIN_ASCII = /[^ -~]/;
/** HTTP/2 forbids these headers. */
const CONNECTION_HEADER = /^(connection|http2-settings|keep-alive|proxy-connection|transfer-encoding|upgrade)$/i;

const BOOLEAN = { pattern: /^(true|false)$/i, wanted: 'true or false' };
const COUNT = { pattern: /^[1-9]\d{0,9}$/, wanted: 'a whole number above 0' };
/** The parameters that a run can do without, so that a bad value costs only a warning. */
const OPTIONAL_PARAMETERS = {
  session_id: { pattern: /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i, wanted: 'a UUID' },
  user_agent: { pattern: /^.{1,2048}$/, wanted: '1 to 2048 characters long' },
  grpc_max_message_size: COUNT,
  grpc_keepalive_enabled: BOOLEAN,
  grpc_keepalive_time_ms: COUNT,
  grpc_keepalive_timeout_ms: COUNT,
  grpc_keepalive_without_calls: BOOLEAN,
};
const NOT_HEADERS = ['token', 'use_ssl', 'user_id', ...Object.keys(OPTIONAL_PARAMETERS)];

export interface Address {
  /** host:port, which is all of it that may be shown. */
  endpoint: string;
  /** `preferred` gives way to a server that speaks no TLS at all. */
  tls: 'required' | 'preferred' | 'off';
  token?: string;
  /** A session belongs to a user, so the default is that of Spark's own client. */
  userId?: string;
  userAgent?: string;
  /** Of a session that others may use too. */
  sessionId?: string;
  maxMessageBytes?: number;
  keepalive?: { isEnabled: boolean; intervalMs?: number; timeoutMs?: number; withoutCalls: boolean };
  /** Any other parameters, which Spark's clients send as headers. */
  headers: Record<string, string>;
  /** Only for a server that hotspot has started itself. */
  launched?: { hasEnded(): boolean };
}

/** Reads `sc://host:port/;name=value;…`. */
export function parseAddress(url: string, warn: (message: string) => void): Address {
  const [, host, port = DEFAULT_PORT, parameterText] = CONNECT_URL.exec(url) ?? [];
  if (!host || Number(port) > HIGHEST_PORT) {
    throw invalidAddress('it does not start with sc://, a host and a port');
  }

  const parameters = parseParameters(parameterText);
  for (const [name, { pattern, wanted }] of Object.entries(OPTIONAL_PARAMETERS)) {
    const value = parameters.get(name);
    if (value === undefined || pattern.test(value)) continue;
    warn(`${name} in --remote is ignored, as it is not ${wanted}`);
    parameters.delete(name);
  }

  const numberOf = (name: string) => (parameters.has(name) ? Number(parameters.get(name)) : undefined);
  const isOn = (name: string) => parameters.get(name)?.toLowerCase() !== 'false';
  const token = parameters.get('token') ?? tokenFromEnvironment();
  return {
    endpoint: `${host}:${port}`,
    tls: tlsOf(parameters.get('use_ssl'), token),
    token,
    userId: parameters.get('user_id') ?? process.env.SPARK_USER ?? process.env.USER,
    userAgent: parameters.get('user_agent') ?? process.env.SPARK_CONNECT_USER_AGENT,
    sessionId: parameters.get('session_id'),
    maxMessageBytes: numberOf('grpc_max_message_size'),
    keepalive: {
      isEnabled: isOn('grpc_keepalive_enabled'),
      intervalMs: numberOf('grpc_keepalive_time_ms'),
      timeoutMs: numberOf('grpc_keepalive_timeout_ms'),
      withoutCalls: isOn('grpc_keepalive_without_calls'),
    },
    headers: Object.fromEntries([...parameters].filter(([name]) => !NOT_HEADERS.includes(name))),
  };
}

/** Without the port, and without the brackets of an IPv6 address. */
export function hostOf({ endpoint }: Address): string {
  return endpoint.replace(/:\d+$/, '').replace(/[[\]]/g, '');
}

export function withoutToken(text: string, token: string | undefined): string {
  return token ? text.replaceAll(token, '***') : text;
}

/** gRPC lets a header of such a name hold any bytes. */
export function isBinaryHeader(name: string): boolean {
  return /-bin$/i.test(name);
}

function tlsOf(useSsl: string | undefined, token: string | undefined): Address['tls'] {
  if (useSsl === undefined) return token ? 'preferred' : 'off';
  if (!BOOLEAN.pattern.test(useSsl)) throw invalidAddress('use_ssl must be true or false');
  return useSsl.toLowerCase() === 'true' ? 'required' : 'off';
}

function tokenFromEnvironment(): string | undefined {
  const token = process.env.SPARK_CONNECT_AUTHENTICATE_TOKEN;
  if (token && NOT_PLAIN_ASCII.test(token)) {
    throw usageError('SPARK_CONNECT_AUTHENTICATE_TOKEN is not plain ASCII', 'Look for a line break at its end.');
  }
  return token;
}

function parseParameters(text: string): Map<string, string> {
  const parameters = new Map<string, string>();
  for (const pair of text.split(';').filter(Boolean)) {
    const [, name, encodedValue] = /^([\w.-]+)=(.*)$/.exec(pair) ?? [];
    if (!name) throw invalidAddress('each parameter must be name=value');
    if (CONNECTION_HEADER.test(name)) throw invalidAddress(`${name} cannot be sent as a header`);
    const value = percentDecoded(encodedValue);
    const mustBeAscii = isBinaryHeader(name) ? encodedValue : value;
    if (NOT_PLAIN_ASCII.test(mustBeAscii)) throw invalidAddress(`the value of ${name} is not plain ASCII`);
    parameters.set(name, value);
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

// Ports on this machine's loopback interface.

export const LOOPBACK = '127.0.0.1';

export function isLoopback(host: string): boolean {
  return isIPv4(host) ? host.startsWith('127.') : /^(localhost|::1)$/i.test(host);
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  server.close();
  await once(server, 'close');
  return port;
}

export async function isListening(port: number): Promise<boolean> {
  const socket = connect(port, LOOPBACK);
  try {
    await once(socket, 'connect');
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}
