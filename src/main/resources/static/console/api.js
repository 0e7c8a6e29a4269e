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
    return this.status === 0 || this.status >= 500;
  }
}

export const get = async (path, signal) => json(await send(path, { signal }));

export const remove = async (path) => json(await send(path, { method: 'DELETE' }));

export const post = (path, body, signal) => write('POST', path, body, signal);

export const put = (path, body) => write('PUT', path, body);

export async function postFile(path, file, request, signal) {
  const body = new FormData();
  body.append('request', JSON.stringify(request));
  body.append('file', file);
  return json(await send(path, { method: 'POST', body, signal }));
}

async function write(method, path, body, signal) {
  const content = body && { body: JSON.stringify(body), headers: { 'Content-Type': 'application/json' } };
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

async function json(response) {
  return JSON.parse((await response.text()) || 'null', keepDigits);
}

/** Ids and nanoseconds have more digits than a JavaScript number. They stay text, or say that they are rounded. */
function keepDigits(name, value, context) {
  return Number.isInteger(value) && !Number.isSafeInteger(value) ? (context?.source ?? `≈${value}`) : value;
}
