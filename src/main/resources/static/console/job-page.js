// One job: its progress while it runs, and its result once it has one.

import { h, update } from './dom.js';
import { bytes, count, duration, localTime, someOf } from './format.js';
import { controlsOf, hasEnded, progressOf, titleOf } from './job-parts.js';
import { resultOf } from './job-result.js';
import { badge, card, facts, figures, heading, linksTo, notes, row, simulatedMark, spread, stack } from './parts.js';
import { watch } from './watch.js';

export async function jobPage({ name, signal }) {
  const title = heading();
  const state = h('div', { class: 'row', role: 'status' });
  const controls = row();
  const summary = card();
  const remarks = stack();
  const result = stack();
  const downloads = stack();
  const request = card();
  let resultShown = false;

  function show(job) {
    update(title, titleOf(job));
    update(state, badge(job.state), simulatedMark(job.source));
    update(controls, controlsOf(job, () => watcher.refresh()));
    update(summary, figuresOf(job), !job.result && h('div', {}, progressOf(job)));
    update(remarks, notes(job));
    update(request, h('h2', {}, 'Request'), facts(requestOf(job)));
    if (job.result && !resultShown) {
      resultShown = true;
      const parts = resultOf(job, signal);
      update(result, parts.main);
      update(downloads, parts.aside);
    }
    // Someone else may retry a job that has failed.
    return job.result ? Infinity : hasEnded(job) ? 5 : 0.5;
  }

  const watcher = watch(() => `/jobs/${name}?summary=true`, show, signal);
  await watcher.ready;
  return [
    spread(row(title, state), controls),
    remarks,
    h('div', { class: 'columns' }, stack(summary, result), stack(downloads, request)),
  ];
}

function figuresOf({ progress, result, startedAt, finishedAt }) {
  return figures({
    Rows: count(result?.rows ?? progress.rows),
    Symbols: progress.universe && count(progress.universe.symbols),
    Size: result && bytes(result.bytes),
    Requests: count(progress.requests),
    Retries: count(progress.retries),
    Took: startedAt && finishedAt && duration((Date.parse(finishedAt) - Date.parse(startedAt)) / 1000),
  });
}

function requestOf(job) {
  const symbols = job.symbolCount && { symbols: someOf(job.request.symbols, 20, job.symbolCount) };
  return {
    schedule: job.schedule && linksTo('schedules', [job.schedule]),
    ...Object.fromEntries(flattened(job.request)),
    ...symbols,
    notify: job.notify?.join(', '),
    created: localTime(job.createdAt),
    id: job.id,
  };
}

/** Nested fields as pairs of a dotted name and a text. */
function flattened(object, prefix = '') {
  return Object.entries(object).flatMap(([name, value]) => {
    if (Array.isArray(value)) {
      return [[prefix + name, someOf(value, 20)]];
    }
    return value && typeof value === 'object'
      ? flattened(value, `${prefix}${name}.`)
      : [[prefix + name, String(value ?? '')]];
  });
}
