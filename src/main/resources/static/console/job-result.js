// What a job produced: a chart or its first rows, the report for each symbol, and the downloads.

import { get } from './api.js';
import { areCandles, jobCandles } from './candle-card.js';
import { command, curlDownload } from './curl.js';
import { h } from './dom.js';
import { downloadLink } from './download.js';
import { bytes, capitalized, count, dataTime, localTime, plural } from './format.js';
import { grid, MOST_ROWS, pagedGrid, searchableGrid } from './grid.js';
import { badge, card, note, picker, row } from './parts.js';

const PREVIEW_ROWS = 10;
const MOST_CHARTED = 500;
const FORMATS = { parquet: 'Parquet', arrow: 'Arrow', feather: 'Feather', csv: 'CSV', jsonl: 'JSON Lines' };

/** The cards for the page's two columns. A result that cannot be read, such as an expired one, gives the reason. */
export async function resultOf(job, signal) {
  const read = (link, query = '') => (job.links[link] ? get(job.links[link] + query, signal) : {});
  const readSymbols = (query) => read('symbols', `?${new URLSearchParams({ limit: MOST_ROWS, ...query })}`);
  try {
    const [report, { symbols: complete = [] }, { rows = [] }, { files }] = await Promise.all([
      readSymbols(),
      readSymbols({ status: 'COMPLETE', limit: MOST_CHARTED }),
      read('rows', `?limit=${PREVIEW_ROWS}`),
      read('files'),
    ]);
    const filled = complete.filter((line) => line.rows > 0);
    return {
      main: [
        areCandles(Object.keys(rows[0] ?? {})) && filled.length > 0 && jobCandles(job, filled, signal),
        report.symbols?.length > 0 && symbolCard(report, readSymbols),
        rows.length > 0 && previewCard(rows),
      ],
      aside: [job.result.table && tableCard(job.result), files && downloadCard(job, files)],
    };
  } catch (failure) {
    signal.throwIfAborted();
    return { main: note('bad', failure) };
  }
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
  let status = '';
  const filter = (reload) =>
    picker('Status', [['', 'Any'], ...statuses], (chosen) => {
      status = chosen;
      reload();
    });
  const total = Object.values(counts).reduce((sum, number) => sum + number);
  const page = (query) => read({ ...query, status });
  return card('Symbols', pagedGrid(columns, { ...report, symbols: sorted }, total, page, null, filter));
}

export function previewCard(rows) {
  const columns = Object.keys(rows[0]).map((name) => ({
    title: name,
    kind: typeof rows[0][name] === 'number' ? 'number' : null,
    cell: (values) => (values[name] === null ? h('span', { class: 'quiet' }, 'null') : String(values[name])),
  }));
  return card('First rows', grid(columns, rows));
}

function tableCard({ table, snapshotId }) {
  const link = h('a', { href: `#/tables/${table}` }, table);
  return card('Table', h('p', {}, 'See ', link, snapshotId && `, as of snapshot ${snapshotId}`, '.'));
}

export const formatLinks = (path) =>
  Object.entries(FORMATS).map(([format, label]) => downloadLink(label, `${path}?format=${format}`));

function downloadCard({ links, request, result, expiresAt }, files) {
  const fileColumns = [
    { title: 'File', kind: 'prose', cell: (file) => [file.name, h('small', {}, plural(file.rows, 'row'))] },
    { title: 'Size', kind: 'number', cell: (file) => downloadLink(bytes(file.bytes), file.url, `Save ${file.name}`) },
  ];
  const zip = request.preset === 'classic' && request.output?.format === 'csv' && downloadLink('Zip', links.result);
  const rejects = links.rejects && downloadLink(plural(result.rejects, 'malformed record'), links.rejects);
  const list = searchableGrid(fileColumns, files, (file) => file.name);
  return card(
    'Download',
    row(zip, formatLinks(links.result), rejects),
    command(curlDownload(links.result)),
    h('details', {}, h('summary', {}, `${plural(files.length, 'file')}, kept until ${localTime(expiresAt)}`), list),
  );
}
