// The first page: the form for an extraction, beside the list of jobs.

import { recall, remember } from './address.js';
import { h, update } from './dom.js';
import { extractionForm } from './extraction-form.js';
import { bytes, capitalized, localTime, plural } from './format.js';
import { liveGrid } from './grid.js';
import { controlsOf, hasEnded, progressOf, titleOf } from './job-parts.js';
import { action, badge, card, heading, linksTo, picker, row, simulatedMark, spread } from './parts.js';
import { watch } from './watch.js';

const PAGE_SIZE = 25;
const STATES = ['QUEUED', 'RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELLED'];

export async function jobsPage({ about, signal }) {
  const form = extractionForm(about.datasets, signal);
  const list = await jobList(signal);
  return [heading('Jobs'), h('div', { class: 'columns aside-first' }, card('New extraction', form), list)];
}

async function jobList(signal) {
  /** The token of each page on the way to this one. */
  let tokens = recall('pages')?.split(' ') ?? [];
  const states = STATES.map((one) => [one, capitalized(one)]);
  const filter = picker('State', 'state', [['', 'Any'], ...states], () => turnTo([]));
  const paging = row();
  const grid = liveGrid(
    [
      { title: 'Job', kind: 'prose', cell: nameOf },
      { title: 'State', cell: (job) => row(badge(job.state), simulatedMark(job.source)) },
      { title: 'Progress', kind: 'grow', cell: outcomeOf },
      { title: 'Action', kind: 'action', cell: (job) => controlsOf(job, () => watcher.refresh()) },
    ],
    (job) => job.id,
    'No jobs here.',
  );

  function turnTo(newTokens) {
    tokens = newTokens;
    remember({ pages: tokens.join(' ') || null });
    return watcher.refresh();
  }

  function show({ jobs, nextPageToken }) {
    grid.show(jobs);
    update(
      paging,
      tokens.length > 0 && action('Newer', () => turnTo(tokens.slice(0, -1))),
      nextPageToken && action('Older', () => turnTo([...tokens, paging.dataset.next])),
    );
    // Not captured above: a button that looks the same stays, with the listener that it was made with.
    paging.dataset.next = nextPageToken;
    return jobs.every(hasEnded) ? 3 : 1;
  }

  const query = () => ({ summary: true, limit: PAGE_SIZE, state: filter.control.value, pageToken: tokens.at(-1) ?? '' });
  const watcher = watch(() => `/jobs?${new URLSearchParams(query())}`, show, signal);
  await watcher.ready;
  return card(null, spread(h('h2', {}, 'Newest first'), filter), grid.element, paging);
}

function nameOf(job) {
  const schedule = job.schedule && [' · by ', linksTo('schedules', [job.schedule])];
  return [h('a', { href: `#/jobs/${job.id}` }, titleOf(job)), h('small', {}, localTime(job.createdAt), schedule)];
}

function outcomeOf(job) {
  if (!job.result) {
    return [progressOf(job), job.error && h('small', {}, job.error.code)];
  }
  return row(
    `${plural(job.result.rows, 'row')} · ${bytes(job.result.bytes)}`,
    job.warnings.length > 0 && h('span', { class: 'badge warn' }, plural(job.warnings.length, 'warning')),
  );
}
