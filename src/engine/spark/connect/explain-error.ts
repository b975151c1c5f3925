// From a gRPC error to a message for the user.

import type { ServiceError } from '@grpc/grpc-js';
import { status } from '@grpc/grpc-js';
import type { HotspotError } from '../../../messages/errors.js';
import { failure } from '../../../messages/errors.js';
import type { Address } from './address.js';
import { withoutToken } from './address.js';

const MAX_CAUSE_LENGTH = 600;

/** `wasConnected` tells whether the server has answered before. */
export function explainError(error: ServiceError, { endpoint, token }: Address, wasConnected: boolean): HotspotError {
  const { code } = error;
  if (code === status.UNAUTHENTICATED || code === status.PERMISSION_DENIED) {
    const problem = token ? 'refused the token' : 'needs a token';
    return failure(
      `Spark at ${endpoint} ${problem}`,
      `Give it as --remote 'sc://${endpoint}/;token=…', or in SPARK_CONNECT_AUTHENTICATE_TOKEN.`,
    );
  }

  const cause = causeOf(error, token);
  if (!wasConnected) {
    return failure(
      `cannot reach Spark Connect at ${endpoint}: ${cause}`,
      'Check that a Spark 4 Connect server listens there, and whether it needs ;use_ssl=true.',
    );
  }
  if (code === status.UNAVAILABLE || code === status.CANCELLED || /RST_STREAM|ECONNRESET/.test(cause)) {
    return failure(`lost the connection to Spark at ${endpoint}: ${cause}`, "See the server's log, then run again.");
  }
  return failure(`Spark failed: ${cause}`);
}

/** The first line alone, for a stack trace or a whole plan may follow it. */
function causeOf({ details, message }: ServiceError, token: string | undefined): string {
  const text = withoutToken(details ?? message, token);
  const [firstLine] = text.split(/\n| Resolution note/);
  return firstLine.slice(0, MAX_CAUSE_LENGTH);
}
