// A table's coverage: for each symbol, the ranges that it holds and its findings, on one shared time axis.

import { h } from './dom.js';
import { describeFinding } from './findings.js';
import { dataTime, plural, someOf } from './format.js';
import { pagedGrid } from './grid.js';
import { row } from './parts.js';

const DAY_MILLIS = 86_400_000;

const startOf = (range) => Date.parse(range.start);

/** Ends are inclusive, and one that is a date takes in its whole day. */
const endOf = (range) => Date.parse(range.end) + (range.end.includes('T') ? 0 : DAY_MILLIS);

const rangesOf = (line) => [...line.ranges, ...line.unsettled];

const describe = (range) => `${dataTime(range.start)} to ${dataTime(range.end)}`;

/** @param read as for `pagedGrid` */
export function coverageOf(coverage, read) {
  const { symbols, span } = coverage.summary;
  const [first, last] = span ? [startOf(span), endOf(span)] : [0, 0];
  const share = (millis) => `${(100 * millis) / Math.max(1, last - first)}%`;

  function bar(range, tone, title = describe(range)) {
    const element = h('span', { class: tone, title });
    element.style.left = share(startOf(range) - first);
    element.style.width = share(endOf(range) - startOf(range));
    return element;
  }

  function timeline(line) {
    const label = someOf(rangesOf(line).map(describe), 10);
    const bars = [line.ranges.map((one) => bar(one, 'busy')), line.unsettled.map((one) => bar(one, 'warn'))];
    const marks = line.findings.map((one) => bar({ start: one.from, end: one.to }, 'bad', describeFinding(one)));
    return h('div', { class: 'timeline', role: 'img', 'aria-label': label }, bars, marks);
  }

  const edge = (line, field) => rangesOf(line).map((range) => range[field]).sort();
  const columns = [
    { title: 'Symbol', cell: (line) => [line.symbol, remarkOn(line) && h('small', {}, remarkOn(line))] },
    { title: 'Held', kind: 'grow', cell: timeline },
    { title: 'From (UTC)', cell: (line) => dataTime(edge(line, 'start').at(0)) },
    { title: 'To (UTC)', cell: (line) => dataTime(edge(line, 'end').at(-1)) },
    { title: 'Holes', kind: 'number', cell: (line) => holesIn(line) || 'None' },
    { title: 'Findings', kind: 'number', cell: (line) => line.findings.length || 'None' },
  ];
  const legend = row(
    h('span', { class: 'badge busy' }, 'Settled'),
    h('span', { class: 'badge warn' }, 'Unsettled: the next sync fetches it again'),
    h('span', { class: 'badge bad' }, 'Finding'),
    h('span', { class: 'badge idle' }, 'Not fetched'),
    h('small', {}, plural(symbols, 'symbol')),
  );
  const none = 'None is recorded. Only rows that an extraction wrote have coverage.';
  return [pagedGrid(columns, coverage, symbols, read, none), symbols > 0 && legend];
}

const remarkOn = (line) => (line.elsewhere ? `also as ${someOf(Object.keys(line.elsewhere))}` : line.empty && 'no rows');

/** Ranges that touch differ by a nanosecond, which rounds to a millisecond at most. */
function holesIn(line) {
  const ranges = rangesOf(line).sort((one, other) => startOf(one) - startOf(other));
  let reached = -Infinity;
  let stretches = 0;
  for (const range of ranges) {
    stretches += startOf(range) > reached + 1 ? 1 : 0;
    reached = Math.max(reached, endOf(range));
  }
  return Math.max(0, stretches - 1);
}
