// A query over the tables, with its first rows and its downloads.

import { get, post } from './api.js';
import { h, update } from './dom.js';
import { plural } from './format.js';
import { hasEnded } from './job-parts.js';
import { formatLinks, previewCard } from './job-result.js';
import { action, card, facts, heading, note, notes, press, row, stack } from './parts.js';

const PREVIEW_ROWS = 100;

/** The text outlasts a visit to another page. */
let draft;

export async function sqlPage({ signal }) {
  const tables = (await get('/tables', signal)).tables.filter((table) => table.columns);
  draft ??= tables.length > 0 ? `SELECT * FROM \`${tables[0].name}\` LIMIT 100` : 'SELECT 1 AS one';
  const text = h('textarea', { rows: 6, required: true, spellcheck: 'false', oninput: () => (draft = text.value) }, draft);
  const start = h('button', { class: 'primary' }, 'Run');
  const outcome = h('div', { class: 'stack', role: 'status' });

  async function run() {
    try {
      let job = await post('/jobs/query', { sql: text.value }, signal);
      update(outcome, row('Running', action('Cancel', () => post(`${job.links.self}/cancel`))));
      while (!hasEnded(job)) {
        job = await get(`${job.links.self}?wait=30s`, signal);
      }
      update(outcome, notes(job), job.result ? await resultOf(job, signal) : !job.error && 'Cancelled');
    } catch (failure) {
      update(outcome, note('bad', failure));
    }
  }

  function onsubmit(event) {
    event.preventDefault();
    press(start, run);
  }

  const onkeydown = (event) => event.key === 'Enter' && (event.ctrlKey || event.metaKey) && form.requestSubmit();
  const hint = h('small', {}, 'Or Ctrl+Enter');
  const form = h('form', { onsubmit, onkeydown }, h('label', {}, 'Query', text), start, hint);
  const columns = tables.map((table) => [table.name, table.columns.map((column) => column.name).join(', ')]);
  const known = card('Tables', tables.length > 0 ? facts(Object.fromEntries(columns)) : 'There are none yet.');
  return [heading('SQL'), h('div', { class: 'columns' }, stack(card(null, form), outcome), stack(known))];
}

async function resultOf({ id, links, result }, signal) {
  const { rows } = await get(`${links.rows}?limit=${PREVIEW_ROWS}`, signal);
  const size = h('a', { href: `#/jobs/${id}` }, plural(result.rows, 'row'));
  return [row(size, formatLinks(links.result)), rows.length > 0 && previewCard(rows)];
}
