// A query over the tables, with its first rows and its downloads.

import { keptInAddress, recall, remember } from './address.js';
import { get, post } from './api.js';
import { h, update } from './dom.js';
import { formatLinks } from './download.js';
import { plural } from './format.js';
import { hasEnded } from './job-parts.js';
import { loader } from './loader.js';
import { action, card, facts, heading, notes, row, simulatedMark, stack, submitForm } from './parts.js';
import { previewCard } from './preview.js';

const PREVIEW_ROWS = 100;

export async function sqlPage({ signal }) {
  const tables = (await get('/tables', signal)).tables.filter((table) => table.columns);
  const sample = tables.length > 0 ? `SELECT * FROM \`${tables[0].name}\` LIMIT 100` : 'SELECT 1 AS one';
  const text = h('textarea', { name: 'sql', rows: 6, required: true, spellcheck: 'false' }, sample);
  const outcome = loader(follow, signal, h('div', { class: 'stack', role: 'status' }));

  /** An address can show a query's result, but never runs one. */
  async function follow(turn) {
    if (!recall('job')) {
      return null;
    }
    const path = `/jobs/${encodeURIComponent(recall('job'))}`;
    let job = await get(path, turn);
    while (!hasEnded(job)) {
      update(outcome.element, row('Running', action('Cancel', () => post(`${path}/cancel`))));
      job = await get(`${path}?wait=30s`, turn);
    }
    return [notes(job), job.result ? await resultOf(job, turn) : !job.error && 'Cancelled'];
  }

  async function run() {
    remember({ sql: text.value, job: null });
    await outcome.load();
    remember({ job: (await post('/jobs/query', { sql: text.value }, signal)).id });
    await outcome.load();
  }

  const form = submitForm('Run', run, keptInAddress(h('label', {}, 'Query', text)));
  form.append(h('small', {}, 'Or Ctrl+Enter'));
  form.onkeydown = (event) => {
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) {
      form.requestSubmit();
    }
  };
  outcome.load();
  const columns = tables.map((table) => [table.name, table.columns.map((column) => column.name).join(', ')]);
  const known = card('Tables', tables.length > 0 ? facts(Object.fromEntries(columns)) : 'There are none yet.');
  return [heading('SQL'), h('div', { class: 'columns' }, stack(card(null, form), outcome.element), stack(known))];
}

async function resultOf({ id, links, result, source }, signal) {
  const first = await get(`${links.rows}?limit=${PREVIEW_ROWS}`, signal);
  const size = h('a', { href: `#/jobs/${id}` }, plural(result.rows, 'row'));
  return [row(size, simulatedMark(source), formatLinks(links.result)), previewCard(first)];
}
