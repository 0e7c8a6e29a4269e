// How a schedule looks, in the list and on its own page.

import { post } from './api.js';
import { titleOf } from './job-parts.js';
import { action, badge, row } from './parts.js';

export const timingOf = ({ cron, zone, days }) =>
  [cron, zone, days === 'trading' && 'trading days'].filter(Boolean).join(' · ');

/** A schedule keeps its requests as they were typed, so their lists may be texts. */
export function stepsOf({ job, then = [] }) {
  const listed = (names) => (typeof names === 'string' ? names.split(/\s*,\s*/) : names);
  return [job, ...then].map(({ type, request: { symbols, universe, ...rest } }) => {
    const members = universe && { status: 'active', ...universe, underlyings: listed(universe.underlyings) };
    return titleOf({ type, request: { assetClass: 'stocks', ...rest, symbols: listed(symbols), universe: members } });
  });
}

/** Its own state, and that of its latest run. */
export function stateOf({ paused, overdue, runs }) {
  const latest = runs.find((run) => run.state !== 'skipped');
  return row(paused && badge('paused'), overdue && badge('overdue'), latest && badge(latest.state));
}

const control = (label, name, route, onDone) =>
  action(label, () => post(`/schedules/${name}/${route}`).finally(onDone), `${label} ${name}`);

// Each of the two needs a parent of its own, so that the focus stays on it when it is redrawn.

export const runButton = ({ name }, onDone) => control('Run now', name, 'run', onDone);

export const pauseButton = ({ name, paused }, onDone) =>
  paused ? control('Resume', name, 'resume', onDone) : control('Pause', name, 'pause', onDone);
