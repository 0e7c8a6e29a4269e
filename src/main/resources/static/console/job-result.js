// What a job produced: a chart or its first rows, the report for each symbol, and the downloads.

import { get } from './api.js';
import { areCandles, jobCandles } from './candle-card.js';
import { command, curlDownload } from './curl.js';
import { h } from './dom.js';
import { downloadLink, formatLinks } from './download.js';
import { bytes, capitalized, count, dataTime, localTime, plural } from './format.js';
import { MOST_ROWS, pagedGrid, searchableGrid } from './grid.js';
import { loaded } from './loader.js';
import { badge, card, picker, row } from './parts.js';
import { previewCard } from './preview.js';

const PREVIEW_ROWS = 10;
const MOST_CHARTED = 500;

/** The cards for the page's two columns. Each is read by itself. */
export function resultOf(job, signal) {
  const { links, result, request, expiresAt } = job;
  const readRows = (limit) => get(`${links.rows}?limit=${limit}`, signal);
  const readSymbols = (query) => get(`${links.symbols}?${new URLSearchParams({ limit: MOST_ROWS, ...query })}`, signal);

  async function chart() {
    const [{ names }, { symbols }] = await Promise.all([readRows(1), readSymbols({ status: 'COMPLETE', limit: MOST_CHARTED })]);
    const filled = symbols.filter((line) => line.rows > 0);
    return areCandles(names) && filled.length > 0 && jobCandles(job, filled, signal);
  }

  async function report() {
    const first = await readSymbols();
    return first.symbols.length > 0 && symbolCard(first, readSymbols);
  }

  const preview = links.rows && loaded(async () => previewCard(await readRows(PREVIEW_ROWS)), signal);
  if (links.files && Date.parse(expiresAt) < Date.now()) {
    // One part is enough to say that it has expired.
    return { main: preview };
  }
  const table = result.table ?? request.table;
  return {
    main: [links.rows && links.symbols && loaded(chart, signal), links.symbols && loaded(report, signal), preview],
    aside: [table && tableCard(table, result.snapshotId), links.files && downloadCard(job, signal)],
  };
}

/** Symbols that lack rows come first, since those are the ones to know about. */
function symbolCard(report, read) {
  const { symbols, counts } = report;
  const zone = symbols.some((line) => line.first?.endsWith('Z')) ? ' (UTC)' : '';
  const columns = [
    { title: 'Symbol', cell: (line) => line.symbol },
    { title: 'Status', cell: (line) => badge(line.status) },
    { title: 'Rows', kind: 'number', cell: (line) => count(line.rows) },
    { title: `First${zone}`, cell: (line) => dataTime(line.first) },
    { title: `Last${zone}`, cell: (line) => dataTime(line.last) },
  ];
  if (report.nextPageToken || symbols.some((line) => line.reason)) {
    columns.push({ title: 'Reason', kind: 'grow', cell: (line) => line.reason });
  }
  const sorted = symbols.toSorted((one, other) => (one.status === 'COMPLETE') - (other.status === 'COMPLETE'));
  const statuses = Object.entries(counts).map(([one, number]) => [one, `${capitalized(one)} (${count(number)})`]);
  const filter = (reload) => picker('Status', 'status', [['', 'Any'], ...statuses], reload);
  const total = Object.values(counts).reduce((sum, number) => sum + number);
  return card('Symbols', pagedGrid(columns, { ...report, symbols: sorted }, total, read, null, filter));
}

function tableCard(table, snapshotId) {
  const link = h('a', { href: `#/tables/${table}` }, table);
  return card('Table', h('p', {}, 'See ', link, snapshotId && `, as of snapshot ${snapshotId}`, '.'));
}

function downloadCard({ links, request, result, expiresAt }, signal) {
  const fileColumns = [
    { title: 'File', kind: 'prose', cell: (file) => [file.name, h('small', {}, plural(file.rows, 'row'))] },
    { title: 'Size', kind: 'number', cell: (file) => downloadLink(bytes(file.bytes), file.url, `Save ${file.name}`) },
  ];
  const zip = request.preset === 'classic' && request.output?.format === 'csv' && downloadLink('Zip', links.result);
  const rejects = links.rejects && downloadLink(plural(result.rejects, 'malformed record'), links.rejects);
  async function listFiles(turn) {
    const { files } = await get(links.files, turn);
    const summary = h('summary', {}, `${plural(files.length, 'file')}, kept until ${localTime(expiresAt)}`);
    return h('details', {}, summary, searchableGrid(fileColumns, files, (file) => file.name));
  }
  return card(
    'Download',
    row(zip, formatLinks(links.result), rejects),
    command(curlDownload(links.result)),
    loaded(listFiles, signal),
  );
}
