// The form for a new extraction, with its estimate and its curl line.

import { go, keptInAddress } from './address.js';
import { post } from './api.js';
import { command, curlPost } from './curl.js';
import { h, update } from './dom.js';
import { estimateOf } from './estimate.js';
import { extractionFields } from './extraction-fields.js';
import { action, submitForm } from './parts.js';
import { draftSync } from './schedule-draft.js';

export function extractionForm(datasets, signal) {
  const fields = extractionFields(datasets);
  const estimate = estimateOf(fields.request, signal);
  const curl = h('div');
  const keep = action('Keep this current', () => {
    const { type, body } = fields.request();
    draftSync(type, body);
  });

  function changed() {
    const { path, body } = fields.request();
    update(curl, command(curlPost(path, body)));
    estimate.load();
  }

  async function start() {
    const { path, body } = fields.request();
    go(`#/jobs/${(await post(path, body)).id}`);
  }

  const form = submitForm('Start extraction', start, keptInAddress(fields.element), estimate.element);
  form.append(keep, curl);
  form.addEventListener('input', changed);
  changed();
  return form;
}
