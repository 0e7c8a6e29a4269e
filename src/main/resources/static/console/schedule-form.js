// The form that makes a schedule, or changes one.

import { go, keptInAddress } from './address.js';
import { get, getTagged, parseTyped, put } from './api.js';
import { command, curlPut } from './curl.js';
import { h, update } from './dom.js';
import { estimateOf } from './estimate.js';
import { card, field, heading, note, row, select, stack, submitForm, textInput } from './parts.js';
import { EXAMPLE, jsonText } from './schedule-draft.js';

export async function scheduleFormPage({ about, name, signal }) {
  const [given, { webhooks }] = await Promise.all([
    name ? getTagged(`/schedules/${name}`, signal) : EXAMPLE,
    get('/webhooks', signal),
  ]);
  const fields = scheduleFields(given, Boolean(name), about.datasets, webhooks);
  // Without these, the route would replace another's schedule, or bring back one that was deleted.
  const conditions = name ? { 'If-Match': given.etag } : { 'If-None-Match': '*' };
  const estimate = estimateOf(fields.extraction, signal);
  const curl = h('div');

  function changed(event) {
    if (!event || ['type', 'request'].includes(event.target.name)) {
      estimate.load();
    }
    try {
      const { path, body } = fields.request();
      update(curl, command(curlPut(path, body, conditions)));
    } catch (failure) {
      update(curl, note('warn', failure));
    }
  }

  async function save() {
    const { path, body } = fields.request();
    go(`#/schedules/${(await put(path, body, conditions)).name}`);
  }

  const cost = [h('h2', {}, 'A run now would fetch'), estimate.element];
  const form = submitForm('Save schedule', save, keptInAddress(fields.element), cost);
  form.addEventListener('input', changed);
  changed();
  const help = card('How it runs', HELP.map(paragraph));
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
  const name = textInput(!exists && 'name', { value: given.name, required: true, readonly: exists });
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
    h('input', { type: 'checkbox', name: `notify-${value}`, value, checked: given.notify?.includes(value) }),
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
      job: { type: type.value.trim(), request: parseTyped('The request', request.value) },
      then: parseTyped('The list of further jobs', then.value),
    };
    return {
      path: `/schedules/${encodeURIComponent(name.value.trim() || 'NAME')}`,
      body: Object.fromEntries(Object.entries(body).filter(([, value]) => value)),
    };
  }

  /** The first job, if it is one. Its type may come from a link, so only a known one goes into a path. */
  function extraction() {
    const dataset = datasets.find((one) => one.type === type.value.trim().toLowerCase());
    return dataset && { path: `/jobs/${dataset.type}`, body: parseTyped('The request', request.value) ?? {} };
  }

  return { element, request: read, extraction };
}

const jsonArea = (name, value, rows) => h('textarea', { name, rows, class: 'code', spellcheck: 'false' }, jsonText(value));
