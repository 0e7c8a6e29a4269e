// How a job looks, in the list and on its own page.

import { post } from './api.js';
import { h } from './dom.js';
import { capitalized, duration, plural, someOf } from './format.js';
import { action, toneOf } from './parts.js';

export const hasEnded = (job) => Boolean(job.finishedAt);

/** Such as "5Min bars of AAPL, MSFT into history", or "Import from prices.csv". */
export function titleOf({ type, request, symbolCount }) {
  const width = request.timeframe ?? request.width;
  const symbols = request.symbols?.length ? someOf(request.symbols, 3, symbolCount) : null;
  const subject = symbols ?? universeOf(request) ?? request.source?.table ?? request.table;
  const target = request.output?.table;
  const what = width ? `${width} ${type}` : capitalized(type);
  return [what, subject && `of ${subject}`, target && `into ${target}`, request.file && `from ${request.file}`]
    .filter(Boolean)
    .join(' ');
}

function universeOf({ universe, assetClass }) {
  const whole = `${universe?.status} ${assetClass}`;
  return universe && (universe.underlyings ? `the options on ${someOf(universe.underlyings)}` : whole);
}

export function progressOf(job) {
  const { fraction, rows, etaSeconds, waiting } = job.progress;
  const parts = [`${Math.floor(100 * fraction)}%`, plural(rows, 'row')];
  if (job.state === 'RUNNING' && !waiting && Number.isFinite(etaSeconds)) {
    parts.push(`about ${duration(Math.max(1, etaSeconds))} left`);
  }
  return [
    h('progress', { class: waiting ? 'warn' : toneOf(job.state), value: fraction, 'aria-label': 'Progress' }),
    h('small', {}, parts.join(' · ')),
    waiting && h('p', { class: 'note warn' }, waiting),
  ];
}

/** A button for whichever of cancel and retry the job's state allows. */
export function controlsOf(job, onDone) {
  return ['cancel', 'retry']
    .filter((name) => job.links[name])
    .map((name) => {
      const label = capitalized(name);
      return action(label, () => post(job.links[name]).finally(onDone), `${label} ${titleOf(job)}`);
    });
}
