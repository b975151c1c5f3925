// From a gRPC error to a message for the user.

import { type ServiceError, status } from '@grpc/grpc-js';
import { failure, type HotspotError } from '../../base/errors.js';
import { type Address, withoutToken } from './address.js';

const MAX_CAUSE_LENGTH = 600;
const LOSS_CODES = [status.UNAVAILABLE, status.CANCELLED, status.DEADLINE_EXCEEDED];
/** How gRPC reports a stream that a proxy has reset, and a server that finds the pings too frequent. */
const BROKEN_STREAM = /^(Received RST_STREAM|Bandwidth exhausted|(read|write) (ECONNRESET|EPIPE))/;

/** 52 is the status of a JVM whose heap is full. The others are how YARN and Kubernetes report their own limits. */
const EXECUTOR_OUT_OF_MEMORY =
  /(exited with|exit) (code|status):? 52\b|OOMKilled|exceeding (physical |virtual )?memory limits|Lost task.*OutOfMemoryError/i;
const DRIVER_OUT_OF_MEMORY = /OutOfMemoryError|Java heap space/;
const FORGOTTEN = /INVALID_HANDLE\.(SESSION_(CHANGED|CLOSED|NOT_FOUND)|OPERATION_(ABANDONED|NOT_FOUND))/;
const FEWER_ROWS = 'Or ask for fewer rows: a query with --count sends none.';

export function isConnectionLoss({ code, details }: ServiceError): boolean {
  return LOSS_CODES.includes(code) || BROKEN_STREAM.test(details);
}

/** What OpenSSL says when the answer to its greeting is in another protocol. */
export function speaksNoTls({ details }: ServiceError): boolean {
  return /wrong version number|packet length too long/.test(details);
}

export function isBadCertificate({ details }: ServiceError): boolean {
  return /certificate|altnames|cert's/i.test(details);
}

/** For a server that has not answered before. */
export function explainFirstError(error: ServiceError, address: Address): HotspotError {
  if (isRefusal(error)) return explainRefusal(address);
  const unreachable = `cannot reach Spark Connect at ${address.endpoint}`;
  if (speaksNoTls(error)) {
    return failure(`${unreachable}: it speaks no TLS`, 'Check the port, or write ;use_ssl=false to go unencrypted.');
  }
  const remedy = isBadCertificate(error)
    ? 'Use the host name that its certificate gives. To trust a private authority, set NODE_EXTRA_CA_CERTS to its PEM file.'
    : 'Check that a Spark 4 Connect server listens there, and whether it needs ;use_ssl=true.';
  return failure(`${unreachable}: ${causeOf(error, address)}`, remedy);
}

export function explainError(error: ServiceError, address: Address): HotspotError {
  if (isRefusal(error)) return explainRefusal(address);
  const { endpoint, launched } = address;
  const cause = causeOf(error, address);
  if (isConnectionLoss(error)) {
    const remedy = launched
      ? "Add --verbose to see Spark's log. If its driver ran out of memory, raise --driver-memory."
      : "See the server's log, then run again.";
    return failure(`lost the connection to Spark at ${endpoint}: ${cause}`, remedy);
  }
  if (FORGOTTEN.test(cause)) {
    return failure(
      `Spark at ${endpoint} no longer knows this run: ${cause}`,
      'It was restarted, or hotspot was out of touch for too long. Run again, with a new session_id if you gave one.',
    );
  }
  if (cause.includes('FAILED_READ_FILE.NO_HINT')) {
    return failure(
      `Spark failed: ${cause}`,
      'It may be cut off or damaged, or have a colon in its name, which Hadoop refuses. Run without Spark to learn which.',
    );
  }
  return explainLimit(error.details, cause, address) ?? failure(`Spark failed: ${cause}`);
}

function explainLimit(
  details: string,
  cause: string,
  { launched, maxMessageBytes }: Address,
): HotspotError | undefined {
  const raise = (flag: string, setting: string) => (launched ? `Raise ${flag}` : `Raise the server's ${setting}`);
  if (EXECUTOR_OUT_OF_MEMORY.test(details)) {
    const more = raise('--executor-memory', 'spark.executor.memory');
    return failure(
      `Spark's executors ran out of memory: ${cause}`,
      `${more}, which is 1g unless set: an executor holds all the rows of a task at once. ${FEWER_ROWS}`,
    );
  }
  if (DRIVER_OUT_OF_MEMORY.test(details)) {
    const more = raise('--driver-memory', 'spark.driver.memory');
    return failure(`Spark ran out of memory: ${cause}`, `${more}. ${FEWER_ROWS}`);
  }
  if (details.includes('spark.driver.maxResultSize')) {
    const more = raise('--conf spark.driver.maxResultSize', 'spark.driver.maxResultSize');
    return failure(`the result is larger than Spark allows: ${cause}`, `${more}. ${FEWER_ROWS}`);
  }
  if (maxMessageBytes !== undefined && /message .*larger than/.test(details)) {
    return failure(`Spark failed: ${cause}`, 'Raise grpc_max_message_size in --remote, or leave it out.');
  }
  return undefined;
}

function isRefusal({ code }: ServiceError): boolean {
  return code === status.UNAUTHENTICATED || code === status.PERMISSION_DENIED;
}

function explainRefusal({ endpoint, token }: Address): HotspotError {
  const problem = token ? 'refused the token' : 'needs a token';
  return failure(
    `Spark at ${endpoint} ${problem}`,
    `Give it as --remote 'sc://${endpoint}/;token=…', or in SPARK_CONNECT_AUTHENTICATE_TOKEN.`,
  );
}

/** The first line alone, for a stack trace or a whole plan may follow it. */
function causeOf({ details, message }: ServiceError, { token }: Address): string {
  const text = withoutToken(details ?? message, token);
  const [firstLine] = text.split(/\n| Resolution note/);
  return firstLine.slice(0, MAX_CAUSE_LENGTH);
}
