// What audits have found in a table, and the way to start one.

import { addressOf, go } from './address.js';
import { get, post } from './api.js';
import { h } from './dom.js';
import { capitalized, count } from './format.js';
import { grid, MOST_ROWS } from './grid.js';
import { action, card, row } from './parts.js';
import { minutesOf } from './series-switches.js';

const DAY_MILLIS = 86_400_000;

/** Enough to reach the trading days on both sides of a long weekend. */
const DAYS_AROUND_A_HOLE = 4;

export const describeFinding = ({ date, kind, detail }) => `${date} ${capitalized(kind)}: ${detail}`;

/** Resolves to a map from each of these symbols that has findings to them. */
export async function findingsOf(table, symbols, signal) {
  const path = `/tables/${table.name}/findings?${new URLSearchParams({ symbols })}`;
  const page = symbols.length > 0 ? await get(path, signal) : { symbols: [] };
  return new Map(page.symbols.map(({ symbol, findings }) => [symbol, findings]));
}

/** Only a table of bars or trades can. */
export function canBeAudited({ columns }) {
  const names = columns.map((column) => column.name);
  const priced = names.includes('close') || (names.includes('price') && !names.includes('auction'));
  return priced && names.includes('symbol') && names.includes('time');
}

/** Where the table's page shows a finding. Of bars under a day it asks only for those near, so that none are joined. */
function placeOf({ name, metadata }, { symbol, date, from, kind }) {
  const margin = kind === 'MISSING_SESSION' ? DAYS_AROUND_A_HOLE * DAY_MILLIS : 0;
  const [start, end] = [-margin, margin].map((shift) => new Date(Date.parse(date) + shift).toISOString().slice(0, 10));
  const near = minutesOf(metadata.timeframe) < minutesOf('1Day') && { start, end };
  return addressOf(`#/tables/${name}`, { symbol, ...near, at: from });
}

export function findingsCard(table, { counts, symbols }) {
  const findings = symbols.flatMap(({ symbol, findings: its }) => its.map((finding) => ({ symbol, ...finding })));
  const shown = findings.slice(0, MOST_ROWS);
  const total = Object.values(counts).reduce((sum, number) => sum + number, 0);
  const columns = [
    { title: 'Symbol', cell: (finding) => finding.symbol },
    { title: 'Day', cell: (finding) => h('a', { href: placeOf(table, finding) }, finding.date) },
    { title: 'Finding', kind: 'prose', cell: (finding) => [capitalized(finding.kind), h('small', {}, finding.detail)] },
    { title: 'Repair', cell: (finding) => capitalized(finding.outcome ?? 'not tried') },
  ];
  const audit = (repair) => async () => {
    go(`#/jobs/${(await post('/jobs/audit', { table: table.name, repair })).id}`);
  };
  return card(
    'Findings',
    row(Object.entries(counts).map(([kind, number]) => h('span', { class: 'badge bad' }, `${capitalized(kind)}: ${count(number)}`))),
    grid(columns, shown, 'No audit has left a finding.'),
    total > shown.length && h('small', {}, `${count(shown.length)} of ${count(total)} shown. An audit's result has all.`),
    row(action('Audit', audit(false)), action('Audit and repair', audit(true))),
  );
}
