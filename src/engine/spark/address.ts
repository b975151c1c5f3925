import { usageError } from '../../messages/errors.js';

const DEFAULT_PORT = '15002';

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
  // The text is never repeated, for it may hold a token.
  const invalid = (why: string) =>
    usageError(`--remote is not valid: ${why}`, "Write sc://host:15002, or 'sc://host:443/;token=…;use_ssl=true'.");
  const [, host, port, rest] = /^sc:\/\/([\w.-]+|\[[\da-f:.]+\])(?::(\d{1,5}))?\/?((?:;.*)?)$/i.exec(url) ?? [];
  if (!host || Number(port) > 65_535) throw invalid('it does not start with sc://, a host and a port');

  const parameters: Record<string, string> = {};
  for (const pair of rest.split(';').filter(Boolean)) {
    const [, name, value] = /^([\w.-]+)=(.*)$/.exec(pair) ?? [];
    if (!name) throw invalid('each parameter must be name=value');
    parameters[name] = value.replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
    if (/[^ -~]/.test(parameters[name])) throw invalid(`the value of ${name} is not plain ASCII`);
  }
  const { token, use_ssl: useSsl = 'false', user_id: userId, session_id: _, ...headers } = parameters;
  if (!/^(true|false)$/i.test(useSsl)) throw invalid('use_ssl must be true or false');
  return {
    endpoint: `${host}:${port ?? DEFAULT_PORT}`,
    tls: useSsl.toLowerCase() === 'true',
    token: token ?? process.env.SPARK_CONNECT_AUTHENTICATE_TOKEN,
    userId,
    headers,
  };
}

export function withoutToken(text: string, token: string | undefined): string {
  return token ? text.replaceAll(token, '***') : text;
}
