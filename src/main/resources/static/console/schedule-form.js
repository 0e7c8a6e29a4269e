// The form that makes a schedule, or changes one.

import { get, put } from './api.js';
import { command, curlPut } from './curl.js';
import { h, update } from './dom.js';
import { card, field, heading, note, press, row, select, stack, textInput } from './parts.js';
import { takeDraft } from './schedule-draft.js';

export async function scheduleFormPage({ about, name, signal }) {
  const [given, { webhooks }] = await Promise.all([
    name ? get(`/schedules/${name}`, signal) : takeDraft(),
    get('/webhooks', signal),
  ]);
  const fields = scheduleFields(given, Boolean(name), about.datasets, webhooks);
  const mistake = h('div', { class: 'stack', role: 'alert' });
  const curl = h('div');
  const save = h('button', { class: 'primary' }, 'Save schedule');

  function changed() {
    try {
      const { path, body } = fields.request();
      update(curl, command(curlPut(path, body)));
    } catch (failure) {
      update(curl, note('warn', failure));
    }
  }

  async function submit() {
    try {
      const { path, body, chosen } = fields.request();
      // The route would replace it without a word.
      if (!name && (await get('/schedules')).schedules.some((other) => other.name === chosen)) {
        throw new Error(`There is already a schedule called ${chosen}. Choose another name, or edit that one.`);
      }
      location.hash = `#/schedules/${(await put(path, body)).name}`;
    } catch (failure) {
      update(mistake, note('bad', failure));
    }
  }

  function onsubmit(event) {
    event.preventDefault();
    press(save, submit);
  }

  changed();
  const help = card('How it runs', HELP.map(paragraph));
  const form = h('form', { oninput: changed, onsubmit }, fields.element, mistake, save);
  return [
    heading(name ? `Edit ${name}` : 'New schedule'),
    h('div', { class: 'columns' }, card(null, form), stack(help, card(null, curl))),
  ];
}

const HELP = [
  'Cron has five fields: minute, hour, day, month, weekday. A sixth, for seconds, goes first.',
  'Each run resolves the request anew. Leave its end out; its start may be relative, such as -30d.',
  'Further jobs run in turn, each after the one before has succeeded.',
];

const paragraph = (text) => h('p', { class: 'quiet' }, text);

/** The service checks the values. */
function scheduleFields(given, exists, datasets, webhooks) {
  const name = textInput('name', { value: given.name, required: true, readonly: exists });
  const cron = textInput('cron', { value: given.cron, required: true });
  const zone = textInput('zone', { value: given.zone, placeholder: 'America/New_York' });
  const days = select('days', [['all', 'All days'], ['trading', 'Trading days']]);
  const overdueAfter = textInput('overdueAfter', { value: given.overdueAfter, placeholder: 'Such as 2h' });
  const type = textInput('type', { value: given.job.type, required: true, list: 'job-types' });
  const request = jsonArea('request', given.job.request, 12);
  const then = jsonArea('then', given.then?.length ? given.then : undefined, 4);
  const types = new Set([...datasets.map((dataset) => dataset.type), 'candles', 'query']);
  // One that has left the settings is shown too, or saving would drop it unseen.
  const hooks = [...new Set([...webhooks.map((webhook) => webhook.name), ...(given.notify ?? [])])].map((value) =>
    h('input', { type: 'checkbox', value, checked: given.notify?.includes(value) }),
  );
  days.value = given.days ?? 'all';
  then.placeholder = '[{"type": "candles", "request": {…}}]';
  const element = h(
    'div',
    { class: 'fields' },
    field('Name', name),
    field('Cron', cron),
    field('Zone', zone),
    field('Days', days),
    field('Job type', type),
    field('Overdue after', overdueAfter),
    field('Request, as JSON', request, 'wide'),
    field('Further jobs, as JSON', then, 'wide'),
    hooks.length > 0 &&
      h('div', { class: 'wide' }, row(hooks.map((box) => h('label', { class: 'inline' }, box, `Notify ${box.value}`)))),
    h('datalist', { id: 'job-types' }, [...types].map((value) => h('option', { value }))),
  );

  function read() {
    const notify = hooks.filter((box) => box.checked).map((box) => box.value);
    const body = {
      cron: cron.value.trim(),
      zone: zone.value.trim(),
      days: days.value,
      overdueAfter: overdueAfter.value.trim(),
      notify: notify.length > 0 && notify,
      job: { type: type.value.trim(), request: parsed('The request', request) },
      then: parsed('The list of further jobs', then),
    };
    const chosen = name.value.trim();
    return {
      chosen,
      path: `/schedules/${encodeURIComponent(chosen || 'NAME')}`,
      body: Object.fromEntries(Object.entries(body).filter(([, value]) => value)),
    };
  }

  return { element, request: read };
}

/** A list of plain values stays on one line: a table may have thousands of symbols. */
function jsonArea(name, value, rows) {
  const spread = JSON.stringify(value, null, 2);
  const text = spread?.replaceAll(/\[\n[^[\]{}]*\n *]/g, (list) => list.replaceAll(/\n */g, ' '));
  return h('textarea', { name, rows, class: 'code', spellcheck: 'false' }, text);
}

function parsed(what, area) {
  try {
    return area.value.trim() ? JSON.parse(area.value) : undefined;
  } catch (failure) {
    throw new Error(`${what} is not JSON: ${failure.message}`);
  }
}
