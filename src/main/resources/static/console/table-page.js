// One Iceberg table: its bars, what it covers, its findings, its snapshots and its layout.

import { get } from './api.js';
import { areCandles } from './candle-card.js';
import { coverageOf } from './coverage.js';
import { h } from './dom.js';
import { findingsCard, findingsOf } from './findings.js';
import { bytes, count, localTime } from './format.js';
import { freshnessCard, lagOf } from './freshness.js';
import { grid, MOST_ROWS } from './grid.js';
import { formatLinks } from './job-result.js';
import { card, facts, figures, heading, note, row, simulatedMark, stack } from './parts.js';
import { tableChart } from './table-chart.js';

const MOST_SNAPSHOTS = 10;

export async function tablePage({ about, name, signal }) {
  const table = await get(`/tables/${name}`, signal);
  async function readCoverage(query) {
    const page = await get(`${table.links.coverage}?${new URLSearchParams({ limit: MOST_ROWS, ...query })}`, signal);
    const found = await findingsOf(table, page.symbols.map((line) => line.symbol), signal);
    return { ...page, symbols: page.symbols.map((line) => ({ ...line, findings: found.get(line.symbol) ?? [] })) };
  }
  const [coverage, findings, { snapshots }, { schedules }] = await Promise.all([
    readCoverage(),
    findingsCard(table, signal),
    get(table.links.snapshots, signal),
    get('/schedules', signal),
  ]);
  const size = figures({
    Rows: count(table.rows),
    Size: bytes(table.bytes),
    Files: count(table.files),
    Snapshots: count(snapshots.length),
  });
  const layout = facts({
    ...table.metadata,
    partitionBy: table.partitionBy.join(', '),
    bucketBy: table.bucketBy && `${table.bucketBy.column} into ${table.bucketBy.buckets}`,
    sortBy: table.sortBy.join(', '),
  });
  const columns = facts(Object.fromEntries(table.columns.map((column) => [column.name, column.type])));
  const filled = coverage.symbols.filter((line) => !line.empty).map((line) => line.symbol);
  const chart =
    table.rows > 0 &&
    areCandles(table.columns.map((column) => column.name)) &&
    (await tableChart(table, filled, signal).catch((failure) => note('bad', failure)));
  return [
    row(heading(table.name), lagOf(table), simulatedMark(table.metadata.source)),
    h(
      'div',
      { class: 'columns' },
      stack(
        card(null, size),
        chart,
        card('Coverage', coverageOf(coverage, readCoverage)),
        findings,
        snapshotCard(snapshots),
      ),
      stack(
        freshnessCard(table, snapshots, schedules, about.datasets),
        card('Download', row(formatLinks(table.links.rows))),
        card('About', layout),
        card('Columns', columns),
      ),
    ),
  ];
}

function snapshotCard(snapshots) {
  const current = () => h('span', { class: 'badge good' }, 'Current');
  const columns = [
    { title: 'Snapshot', cell: (snapshot) => row(h('code', {}, snapshot.snapshotId), snapshot.current && current()) },
    { title: 'Committed', cell: (snapshot) => localTime(snapshot.committedAt) },
    { title: 'Operation', cell: (snapshot) => snapshot.operation },
    { title: 'Rows added', kind: 'number', cell: (snapshot) => count(snapshot.addedRows) },
    { title: 'Rows removed', kind: 'number', cell: (snapshot) => count(snapshot.removedRows) },
  ];
  return card('Latest snapshots', grid(columns, snapshots.slice(0, MOST_SNAPSHOTS), 'Nothing has been committed yet.'));
}
