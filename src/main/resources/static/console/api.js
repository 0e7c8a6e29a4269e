// Calls the service's public API.

import { currentKey, replaceKey } from './key.js';

/** A refusal, in the service's words. Its status is 0 if nothing answered. */
export class Problem extends Error {
  constructor(status, message, code, suggestion) {
    super(message);
    this.status = status;
    this.code = code;
    this.suggestion = suggestion;
  }

  /** Whether asking again later could help. */
  get mayPass() {
    return this.status === 0 || this.status === 429 || this.status >= 500;
  }
}

export const get = async (path, signal) => json(await send(path, { signal }));

export const remove = async (path) => json(await send(path, { method: 'DELETE' }));

export const post = (path, body, signal) => write('POST', path, body, signal);

export const put = (path, body, conditions) => write('PUT', path, body, undefined, conditions);

/** Resolves to a resource and its `etag`, less the mark of weakness that a proxy adds when it compresses. */
export async function getTagged(path, signal) {
  const response = await send(path, { signal });
  return { ...(await json(response)), etag: response.headers.get('ETag')?.replace(/^W\//, '') };
}

export async function postFile(path, file, request, signal) {
  const body = new FormData();
  body.append('request', JSON.stringify(request));
  body.append('file', file);
  return json(await send(path, { method: 'POST', body, signal }));
}

async function write(method, path, body, signal, headers) {
  const content = body && { body: JSON.stringify(body), headers: { ...headers, 'Content-Type': 'application/json' } };
  return json(await send(path, { method, signal, ...content }));
}

/** A successful response. Where the service wants a key, it waits for one and tries again. */
export async function send(path, options = {}) {
  for (;;) {
    const key = currentKey();
    const headers = { ...options.headers, ...(key && { Authorization: `Bearer ${key}` }) };
    const response = await fetch(path, { ...options, headers }).catch(() => {
      options.signal?.throwIfAborted();
      throw new Problem(0, 'The service does not answer.');
    });
    if (response.ok) {
      return response;
    }
    if (response.status !== 401) {
      // A proxy in between may answer with a page of its own.
      const problem = await response.json().catch(() => ({}));
      const message = problem.detail ?? `The reply was HTTP ${response.status}.`;
      throw new Problem(response.status, message, problem.code, problem.suggestion);
    }
    await replaceKey(key);
  }
}

const json = async (response) => parse((await response.text()) || 'null');

/** A reply with a list of `rows` also gets the `names` of their columns. */
export function parse(text) {
  const reply = JSON.parse(text, keepDigits);
  return Array.isArray(reply?.rows) ? { ...reply, names: namesIn(text) } : reply;
}

/** JavaScript moves keys that are numbers to the front, so their order comes from a copy in which no text is a number. */
function namesIn(text) {
  const marked = JSON.parse(text.replaceAll(/"[^"\\]*(?:\\.[^"\\]*)*"/g, (string) => `"_${string.slice(1)}`));
  return Object.keys(marked._rows[0] ?? {}).map((name) => name.slice(1));
}

/** JSON that the reader typed, or undefined for none. */
export function parseTyped(what, text) {
  try {
    return text?.trim() ? JSON.parse(text) : undefined;
  } catch (failure) {
    throw new Problem(400, `${what} is not JSON: ${failure.message}`);
  }
}

/** Ids and nanoseconds have more digits than a JavaScript number. They stay text, or say that they are rounded. */
function keepDigits(name, value, context) {
  return Number.isInteger(value) && !Number.isSafeInteger(value) ? (context?.source ?? `≈${value}`) : value;
}
