// One Iceberg table: its rows, what it covers, its findings, its snapshots and its layout.

import { get } from './api.js';
import { coverageOf } from './coverage.js';
import { h, replace, update } from './dom.js';
import { canBeAudited, findingsCard, findingsOf } from './findings.js';
import { bytes, count, localTime } from './format.js';
import { freshnessCard, lagOf } from './freshness.js';
import { grid, MOST_ROWS } from './grid.js';
import { loader } from './loader.js';
import { card, facts, figures, heading, row, simulatedMark, stack } from './parts.js';
import { tableRows } from './table-rows.js';
import { watch } from './watch.js';

const MOST_SNAPSHOTS = 10;

export async function tablePage({ about, name, signal }) {
  const marks = row();
  const size = card();
  const layout = stack();
  const [shownRows, download] = [stack(), stack()];
  const findings = loader(readFindings, signal);
  const coverage = loader(async () => card('Coverage', coverageOf(await readCoverage(), readCoverage)), signal);
  const snapshots = loader(async (turn) => snapshotCard((await get(table.links.snapshots, turn)).snapshots), signal);
  const freshness = loader(async (turn) => freshnessCard(table, (await get('/schedules', turn)).schedules, about), signal);
  let table;
  let found;
  let rows;

  async function readFindings(turn) {
    found = canBeAudited(table) && (await get(`/tables/${name}/findings?limit=${MOST_ROWS}`, turn));
    return found && findingsCard(table, found);
  }

  async function readCoverage(query) {
    const page = await get(`${table.links.coverage}?${new URLSearchParams({ limit: MOST_ROWS, ...query })}`, signal);
    const marked = await findingsOf(table, page.symbols.map((line) => line.symbol), signal);
    return { ...page, symbols: page.symbols.map((line) => ({ ...line, findings: marked.get(line.symbol) ?? [] })) };
  }

  async function show(latest) {
    table = latest;
    update(marks, lagOf(table), simulatedMark(table.metadata.source));
    update(size, figures({ Rows: count(table.rows), Size: bytes(table.bytes), Files: count(table.files) }));
    update(layout, layoutOf(table));
    await Promise.all([findings.refresh(), freshness.refresh(), snapshots.refresh(table.metadataLocation)]);
    signal.throwIfAborted();
    if (rows?.location !== table.location) {
      rows = { ...tableRows(table, signal), location: table.location };
      replace(shownRows, rows.element);
      replace(download, rows.download);
    }
    const version = JSON.stringify([table.snapshotId, found]);
    rows.refresh(version);
    await coverage.refresh(version);
    return 5;
  }

  await watch(() => `/tables/${name}`, show, signal).ready;
  return [
    row(heading(table.name), marks),
    h(
      'div',
      { class: 'columns' },
      stack(size, shownRows, coverage.element, findings.element, snapshots.element),
      stack(freshness.element, download, layout),
    ),
  ];
}

function layoutOf({ metadata, partitionBy, bucketBy, sortBy, columns }) {
  const layout = facts({
    ...metadata,
    partitionBy: partitionBy.join(', '),
    bucketBy: bucketBy && `${bucketBy.column} into ${bucketBy.buckets}`,
    sortBy: sortBy.join(', '),
  });
  return [card('About', layout), card('Columns', facts(new Map(columns.map(({ name, type }) => [name, type]))))];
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
  return card(
    'Latest snapshots',
    grid(columns, snapshots.slice(0, MOST_SNAPSHOTS), 'Nothing has been committed yet.'),
    snapshots.length > MOST_SNAPSHOTS && h('small', {}, `${MOST_SNAPSHOTS} of ${count(snapshots.length)} shown`),
  );
}
