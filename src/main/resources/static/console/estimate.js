// What an extraction would fetch, as a form's request changes.

import { post } from './api.js';
import { h } from './dom.js';
import { bytes, count, duration, roughly } from './format.js';
import { loader } from './loader.js';
import { figures, note } from './parts.js';

/** An estimate may cost requests to Alpaca, so it waits for a pause in the typing. */
const PAUSE_MILLIS = 600;

/** @param request gives `{path, body}`, or null where there is nothing to estimate */
export function estimateOf(request, signal) {
  async function read(turn) {
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MILLIS));
    turn.throwIfAborted();
    const asked = request();
    return asked
      ? describe(await post(`${asked.path}?dryRun=true`, asked.body, turn))
      : h('small', {}, 'Only an extraction has an estimate.');
  }
  return loader(read, signal, h('div', { class: 'estimate stack', role: 'status' }));
}

function describe(estimate) {
  const sizes = figures({
    Symbols: estimate.universe && count(estimate.universe.symbols),
    'Estimated rows': roughly(estimate.rows),
    Requests: roughly(estimate.requests),
    Size: bytes(estimate.bytes),
    Time: duration(Math.max(1, estimate.seconds)),
  });
  return [sizes, estimate.warnings?.map((one) => note('warn', one))];
}
