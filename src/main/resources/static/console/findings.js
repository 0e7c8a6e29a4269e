// What audits have found in a table, and the way to start one.

import { get, post } from './api.js';
import { h } from './dom.js';
import { capitalized, count } from './format.js';
import { grid, MOST_ROWS } from './grid.js';
import { action, card, row } from './parts.js';

export const describeFinding = ({ date, kind, detail }) => `${date} ${capitalized(kind)}: ${detail}`;

/** Resolves to a map from each of these symbols that has findings to them. */
export async function findingsOf(table, symbols, signal) {
  const path = `/tables/${table.name}/findings?${new URLSearchParams({ symbols })}`;
  const page = symbols.length > 0 ? await get(path, signal) : { symbols: [] };
  return new Map(page.symbols.map(({ symbol, findings }) => [symbol, findings]));
}

/** Only for a table of bars or trades. */
export async function findingsCard(table, signal) {
  const names = table.columns.map((column) => column.name);
  const priced = names.includes('close') || (names.includes('price') && !names.includes('auction'));
  if (!priced || !names.includes('symbol') || !names.includes('time')) {
    return null;
  }
  const { counts, symbols } = await get(`/tables/${table.name}/findings?limit=${MOST_ROWS}`, signal);
  const findings = symbols.flatMap(({ symbol, findings: its }) => its.map((finding) => ({ symbol, ...finding })));
  const shown = findings.slice(0, MOST_ROWS);
  const total = Object.values(counts).reduce((sum, number) => sum + number, 0);
  const columns = [
    { title: 'Symbol', cell: (finding) => finding.symbol },
    { title: 'Day', cell: (finding) => finding.date },
    { title: 'Finding', kind: 'prose', cell: (finding) => [capitalized(finding.kind), h('small', {}, finding.detail)] },
    { title: 'Repair', cell: (finding) => capitalized(finding.outcome ?? 'not tried') },
  ];
  const audit = (repair) => async () => {
    location.hash = `#/jobs/${(await post('/jobs/audit', { table: table.name, repair })).id}`;
  };
  return card(
    'Findings',
    row(Object.entries(counts).map(([kind, number]) => h('span', { class: 'badge bad' }, `${capitalized(kind)}: ${count(number)}`))),
    grid(columns, shown, 'No audit has left a finding.'),
    total > shown.length && h('small', {}, `${count(shown.length)} of ${count(total)} shown. An audit's result has all.`),
    row(action('Audit', audit(false)), action('Audit and repair', audit(true))),
  );
}
