// A Spark Connect server on loopback that runs no SQL: it records what it is asked, and answers as a test tells it.

import { promisify } from 'node:util';
import { Server, ServerCredentials, status } from '@grpc/grpc-js';
import { tableFromArrays, tableToIPC } from 'apache-arrow';
import { onTestFinished } from 'vitest';
import { parseAddress } from '../../../src/spark/connect/address.ts';
import { plainSql, SERVICE, schema } from '../../../src/spark/connect/protocol.ts';
import { Session } from '../../../src/spark/connect/session.ts';

const STREAMS = ['ExecutePlan', 'ReattachExecute'];
const SINGLE_CALLS = ['Config', 'ReleaseExecute', 'Interrupt', 'ReleaseSession'];

export const numbersBelow = (count) => Array.from({ length: count }, (_, n) => n);

/** The responses for a result that counts from 0. */
export function resultOf(batchCount, rowCount = 1) {
  const batches = numbersBelow(batchCount).map((batch) => {
    const startOffset = batch * rowCount;
    const n = Float64Array.from(numbersBelow(rowCount), (row) => startOffset + row);
    return { arrowBatch: { data: tableToIPC(tableFromArrays({ n })), rowCount, startOffset } };
  });
  return [...batches, { resultComplete: {} }].map((response, index) => ({ ...response, responseId: `${index}` }));
}

/** Sends what follows the last response that the client has, or only some of it. */
export function serving(responses, mostPerStream = Infinity) {
  return (call) => {
    const next = responses.findIndex(({ responseId }) => responseId === call.request.lastResponseId) + 1;
    for (const response of responses.slice(next, next + mostPerStream)) call.write(response);
    call.end();
  };
}

export function failing(details, code = status.INTERNAL, metadata = undefined) {
  return (call) => call.emit('error', { code, details, metadata });
}

/** A handler for each call in turn. The last takes all the rest. */
export function inTurn(...handlers) {
  return (call) => (handlers.length > 1 ? handlers.shift() : handlers[0])(call);
}

/** `onStream` answers both ExecutePlan and ReattachExecute. */
export async function startMock(onStream = failing('the mock was reached'), settings = {}) {
  const calls = [];
  const server = new Server();
  for (const method of [...STREAMS, ...SINGLE_CALLS]) {
    const isStream = STREAMS.includes(method);
    const requestType = schema.lookupType(`${method}Request`);
    const responseType = schema.lookupType(isStream ? 'ExecutePlanResponse' : 'ConfigResponse');
    const handle = (call, respond) => {
      calls.push({ method, ...call.request, headers: call.metadata.getMap() });
      if (isStream) onStream(call);
      else respond(null, { serverSideSessionId: 'first', pairs: configure(settings, call.request.operation) });
    };
    const encode = (response) => Buffer.from(responseType.encode(response).finish());
    const decode = (bytes) => requestType.toObject(requestType.decode(bytes));
    server.register(`/${SERVICE}/${method}`, handle, encode, decode, isStream ? 'serverStream' : 'unary');
  }
  const port = await promisify(server.bindAsync.bind(server))('127.0.0.1:0', ServerCredentials.createInsecure());
  onTestFinished(() => server.forceShutdown());
  return {
    port,
    endpoint: `127.0.0.1:${port}`,
    calls,
    callsOf: (method) => calls.filter((call) => call.method === method),
    streams: () => calls.map(({ method }) => method).filter((method) => STREAMS.includes(method)),
    stop: () => server.forceShutdown(),
  };
}

function configure(settings, { set, unset, getOption } = {}) {
  for (const { key, value } of set?.pairs ?? []) settings[key] = value;
  for (const key of unset?.keys ?? []) delete settings[key];
  return getOption?.keys?.map((key) => ({ key, value: settings[key] }));
}

/** An open session, with what it has told the user. */
export async function connectTo({ endpoint }, parameters = '', extra = {}) {
  const [warnings, bars] = [[], []];
  const log = { warn: (message) => warnings.push(message), progress: (...bar) => bars.push(bar) };
  const session = new Session({ ...parseAddress(`sc://${endpoint}/${parameters}`, log.warn), ...extra }, log);
  onTestFinished(() => session.close());
  await session.open();
  const numbers = async () => (await session.rows(plainSql('SELECT n'))).map(({ n }) => n);
  return { session, warnings, bars, numbers };
}
