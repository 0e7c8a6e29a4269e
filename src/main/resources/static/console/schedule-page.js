// One schedule: its next times, its latest runs and what it does.

import { go } from './address.js';
import { remove } from './api.js';
import { h, update } from './dom.js';
import { capitalized, localTime, plural } from './format.js';
import { liveGrid } from './grid.js';
import { action, badge, card, facts, figures, heading, linksTo, row, spread, stack } from './parts.js';
import { pauseButton, runButton, stateOf, stepsOf } from './schedule-parts.js';
import { watch } from './watch.js';

export async function schedulePage({ name, signal }) {
  const state = h('div', { role: 'status' });
  const [running, pausing, changes] = [row(), row(), row()];
  const summary = card();
  const about = card();
  const steps = card();
  const runs = liveGrid(
    [
      { title: 'Due', cell: (run) => [localTime(run.due), run.trigger !== 'due' && small(capitalized(run.trigger))] },
      { title: 'State', cell: (run) => badge(run.state) },
      { title: 'Jobs', kind: 'grow', cell: outcomeOf },
      { title: 'Ended', kind: 'number', cell: (run) => localTime(run.endedAt) },
    ],
    (run, index) => index,
    'It has not run yet.',
  );

  function show(schedule) {
    update(state, stateOf(schedule));
    update(running, runButton(schedule, () => watcher.refresh()));
    update(pausing, pauseButton(schedule, () => watcher.refresh()));
    update(changes, !schedule.declared && changesOf(name));
    update(summary, figuresOf(schedule));
    update(about, h('h2', {}, 'About'), factsOf(schedule));
    update(steps, h('h2', {}, 'Jobs of a run'), requestsOf(schedule));
    runs.show(schedule.runs);
    return schedule.runs.some((run) => run.state === 'running') ? 1 : 3;
  }

  const watcher = watch(() => `/schedules/${name}`, show, signal);
  await watcher.ready;
  return [
    spread(row(heading(name), state), row(running, pausing, changes)),
    h('div', { class: 'columns' }, stack(summary, card('Latest runs', runs.element)), stack(about, steps)),
  ];
}

const small = (text) => h('small', {}, text);

const figuresOf = ({ nextTimes, lastSuccess }) =>
  figures({ Next: localTime(nextTimes[0]), 'Last success': localTime(lastSuccess) });

function changesOf(name) {
  async function drop() {
    if (confirm(`Delete the schedule ${name}? Its tables stay, but are no longer kept current by it.`)) {
      await remove(`/schedules/${name}`);
      go('#/schedules');
    }
  }
  return [h('a', { class: 'button', href: `#/schedules/${name}?edit` }, 'Edit'), action('Delete', drop)];
}

function outcomeOf({ jobs = [], attempts, skipped, retryAt, state, message }) {
  const remarks = [
    attempts > 1 && plural(attempts, 'attempt'),
    skipped > 0 && `${plural(skipped, 'due time')} skipped`,
    retryAt && `again at ${localTime(retryAt)}`,
  ].filter(Boolean);
  return [
    linksTo('jobs', jobs),
    remarks.length > 0 && small(remarks.join(' · ')),
    message && (state === 'failed' ? h('p', { class: 'note bad' }, message) : small(message)),
  ];
}

function factsOf({ cron, zone, days, overdueAfter, notify = [], tables = [], nextTimes, declared }) {
  return facts({
    cron,
    zone,
    days,
    overdueAfter,
    notify: notify.join(', '),
    tables: tables.length > 0 && linksTo('tables', tables),
    nextTimes: nextTimes.length > 0 && nextTimes.map((time) => [localTime(time), h('br')]),
    declared: declared && 'In the settings, and changed only there',
  });
}

function requestsOf(schedule) {
  const titles = stepsOf(schedule);
  return [schedule.job, ...(schedule.then ?? [])].map(({ request }, index) => [
    h('p', {}, titles[index]),
    h('pre', { class: 'request', tabindex: 0 }, JSON.stringify(request, null, 2)),
  ]);
}
