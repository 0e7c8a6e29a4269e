// The form for a new extraction, with its estimate and its curl line.

import { post } from './api.js';
import { command, curlPost } from './curl.js';
import { h, update } from './dom.js';
import { extractionFields } from './extraction-fields.js';
import { bytes, count, duration, roughly } from './format.js';
import { action, figures, note, press } from './parts.js';
import { draftSync } from './schedule-draft.js';

/** An estimate may cost requests to Alpaca, so it waits for a pause in the typing. */
const PAUSE_MILLIS = 600;

export function extractionForm(datasets) {
  const fields = extractionFields(datasets);
  const estimate = h('div', { class: 'estimate', role: 'status' });
  const curl = h('div');
  const start = h('button', { class: 'primary' }, 'Start extraction');
  const keep = action('Keep this current', () => {
    const { type, body } = fields.request();
    draftSync(type, body);
  });
  let timer;
  let asking = new AbortController();

  function stopEstimating() {
    clearTimeout(timer);
    asking.abort();
    asking = new AbortController();
  }

  function changed() {
    const { path, body } = fields.request();
    update(curl, command(curlPost(path, body)));
    stopEstimating();
    estimate.ariaBusy = 'true';
    timer = setTimeout(() => showEstimate(path, body, asking.signal), PAUSE_MILLIS);
  }

  async function showEstimate(path, body, signal) {
    const answer = await post(`${path}?dryRun=true`, body, signal).then(describe, (failure) => note('bad', failure));
    if (!signal.aborted) {
      show(answer);
    }
  }

  function show(answer) {
    update(estimate, answer);
    estimate.ariaBusy = 'false';
  }

  async function submit() {
    const { path, body } = fields.request();
    try {
      location.hash = `#/jobs/${(await post(path, body)).id}`;
    } catch (failure) {
      stopEstimating();
      show(note('bad', failure));
    }
  }

  function onsubmit(event) {
    event.preventDefault();
    press(start, submit);
  }

  changed();
  return h('form', { oninput: changed, onsubmit }, fields.element, estimate, start, keep, curl);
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
