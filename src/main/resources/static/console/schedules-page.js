// The list of schedules, above the webhooks that they can notify.

import { h } from './dom.js';
import { localTime } from './format.js';
import { liveGrid } from './grid.js';
import { loaded } from './loader.js';
import { card, heading, linksTo, spread } from './parts.js';
import { pauseButton, runButton, stateOf, stepsOf, timingOf } from './schedule-parts.js';
import { watch } from './watch.js';
import { webhookCard } from './webhook-card.js';

export async function schedulesPage({ signal }) {
  const grid = liveGrid(
    [
      { title: 'Schedule', kind: 'grow', cell: describe },
      { title: 'State', cell: stateOf },
      { title: 'Next', cell: (schedule) => [localTime(schedule.nextTimes[0]), h('small', {}, timingOf(schedule))] },
      { title: 'Last success', cell: (schedule) => localTime(schedule.lastSuccess) },
      { title: 'Run', kind: 'action', cell: (schedule) => runButton(schedule, () => watcher.refresh()) },
      { title: 'Pause', kind: 'action', cell: (schedule) => pauseButton(schedule, () => watcher.refresh()) },
    ],
    (schedule) => schedule.name,
    'No schedules yet. Make one here, or with "Keep this current" on a table or on the extraction form.',
  );

  function show({ schedules }) {
    grid.show(schedules);
    return 3;
  }

  const watcher = watch(() => '/schedules', show, signal);
  await watcher.ready;
  const make = h('a', { class: 'button', href: '#/schedules?new' }, 'New schedule');
  return [spread(heading('Schedules'), make), card(null, grid.element), loaded(webhookCard, signal)];
}

const describe = (schedule) => [
  linksTo('schedules', [schedule.name]),
  h('small', {}, stepsOf(schedule).join(', then ')),
];
