// The webhooks of the settings, and how their notices have fared.

import { get, post } from './api.js';
import { h } from './dom.js';
import { count, localTime, plural } from './format.js';
import { liveGrid } from './grid.js';
import { action, badge, card, note } from './parts.js';
import { watch } from './watch.js';

const MOST_DELIVERIES = 10;

export async function webhookCard(signal) {
  const hooks = liveGrid(
    [
      { title: 'Webhook', kind: 'grow', cell: describe },
      { title: 'Signed', cell: (hook) => (hook.signed ? 'Yes' : 'No') },
      { title: 'Pending', kind: 'number', cell: (hook) => count(hook.pending) },
      { title: 'Last delivered', kind: 'number', cell: (hook) => localTime(hook.lastDelivered) },
      { title: 'Action', kind: 'action', cell: testButton },
    ],
    (hook) => hook.name,
    h('p', {}, 'None. They are declared in the settings, as ', h('code', {}, 'tickyard.webhooks.NAME.url'), '.'),
  );
  const deliveries = liveGrid(
    [
      { title: 'Notice', kind: 'grow', cell: ({ text, type }) => [text, h('small', {}, type)] },
      { title: 'To', cell: (delivery) => delivery.webhook },
      { title: 'State', kind: 'prose', cell: fateOf },
      { title: 'Made', kind: 'number', cell: (delivery) => localTime(delivery.createdAt) },
    ],
    (delivery) => `${delivery.webhook}/${delivery.id}`,
  );

  function testButton({ name }) {
    const send = () => post(`/webhooks/${name}/test`).finally(() => watcher.refresh());
    return action('Send test', send, `Send test to ${name}`);
  }

  async function deliveriesOf({ name }) {
    const page = await get(`/webhooks/${name}/deliveries?limit=${MOST_DELIVERIES}`, signal);
    return page.deliveries.map((delivery) => ({ ...delivery, webhook: name }));
  }

  async function show({ webhooks }) {
    const all = (await Promise.all(webhooks.map(deliveriesOf))).flat();
    hooks.show(webhooks);
    deliveries.show(all.sort(newestFirst).slice(0, MOST_DELIVERIES));
    return webhooks.some((hook) => hook.pending > 0) ? 2 : 10;
  }

  const watcher = watch(() => '/webhooks', show, signal);
  await watcher.ready;
  return card('Webhooks', hooks.element, deliveries.element);
}

const newestFirst = (one, other) => Date.parse(other.createdAt) - Date.parse(one.createdAt);

function describe({ name, events = [], lastError }) {
  const when = events.join(', ') || 'Only where a job or a schedule names it';
  return [name, h('small', {}, when), lastError && note('warn', { message: lastError })];
}

function fateOf({ state, attempts, nextAttemptAt, lastError }) {
  const remarks = [
    attempts > 1 && plural(attempts, 'attempt'),
    state !== 'delivered' && lastError,
    state === 'pending' && attempts > 0 && `again at ${localTime(nextAttemptAt)}`,
  ];
  return [badge(state), h('small', {}, remarks.filter(Boolean).join(' · '))];
}
