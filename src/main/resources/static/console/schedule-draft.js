// "Keep this current": the draft of a schedule that syncs a table each night, as the address of its form.

import { addressOf, go } from './address.js';
import { get } from './api.js';

const EVERY_SYMBOL = '*';
const SYMBOLS_A_PAGE = 20_000;
const WRITERS_ASKED = 5;
const DAY_MILLIS = 86_400_000;

/** Stocks stop trading at 20:00 in New York, and the free plan holds back 15 minutes. Crypto's day ends in UTC. */
const AFTER_THE_CLOSE = { cron: '30 20 * * *', days: 'trading' };
const AFTER_MIDNIGHT = { cron: '30 0 * * *', zone: 'UTC', days: 'all' };

/** What an empty form starts from. */
export const EXAMPLE = {
  ...AFTER_THE_CLOSE,
  job: {
    type: 'bars',
    request: { symbols: ['AAPL', 'MSFT'], timeframe: '1Day', start: '-1y', output: { table: 'example', mode: 'sync' } },
  },
};

/** A list of plain values stays on one line: a table may have thousands of symbols. */
export const jsonText = (value) =>
  JSON.stringify(value, null, 2)?.replaceAll(/\[\n[^[\]{}]*\n *]/g, (list) => list.replaceAll(/\n */g, ' '));

/** Opens the form on an extraction's request, with no end, as a sync. */
export function draftSync(type, { end, output, ...request }) {
  const table = output?.table || [request.assetClass, type, request.timeframe].filter(Boolean).join('_');
  const name = table.toLowerCase().replaceAll(/[^a-z0-9_]/g, '_');
  const sync = { ...request, start: openStart(request.start, end), output: { table: output?.table || name, mode: 'sync' } };
  const draft = {
    new: '',
    name: name.replace(/^_+/, '').slice(0, 63),
    ...(request.assetClass === 'crypto' ? AFTER_MIDNIGHT : AFTER_THE_CLOSE),
    type,
    request: jsonText(sync),
  };
  go(addressOf('#/schedules', draft));
}

/** Without its end, a range of long ago would grow many times over. It becomes as many days up to the present. */
function openStart(start, end) {
  const [first, last] = [start, end].map((text) => Date.parse(/^\d{4}-\d\d-\d\d/.exec(text)));
  const length = last - first + DAY_MILLIS;
  return length > 0 && Date.now() - first > 2 * length ? `-${length / DAY_MILLIS}d` : start;
}

/** The dataset that a table's rows are of, unless they came from elsewhere than the service's Alpaca. */
export function datasetOf({ metadata }, { datasets, source }) {
  const label = metadata.source === source && metadata.dataset?.replaceAll('_', '-');
  return datasets.find(({ type, assetClass }) => label === `${assetClass}-${type}` || label === type);
}

/** Opens the form on all that a table holds: the universe of a recent job, or else its symbols. */
export async function draftSyncOf(table, dataset) {
  const [asked, ...holdings] = await Promise.all([universeOf(table), coveredBy(table), streamedTo(table)]);
  const symbols = [...new Set(holdings.flatMap((held) => held.symbols))];
  const [start] = holdings.flatMap((held) => held.starts).sort();
  const universe = asked ?? (symbols.includes(EVERY_SYMBOL) && dataset.selectors.includes('universe') && { status: 'active' });
  if (symbols.length === 0 && dataset.selectors.includes('start')) {
    throw new Error(`Nothing records what ${table.name} was asked to hold. Name it as the output of the form under Jobs.`);
  }
  const parameters = Object.entries(table.metadata).filter(([name]) => dataset.parameters.includes(name));
  const listed = dataset.selectors.includes('symbols') && !symbols.includes(EVERY_SYMBOL);
  draftSync(dataset.type, {
    assetClass: dataset.assetClass,
    ...Object.fromEntries(parameters),
    ...(dataset.selectors.includes('start') && { start }),
    ...(universe ? { universe } : listed && { symbols }),
    output: { table: table.name },
  });
}

async function universeOf(table) {
  const { snapshots } = await get(table.links.snapshots);
  const writers = [...new Set(snapshots.map((snapshot) => snapshot.writer).filter(Boolean))].slice(0, WRITERS_ASKED);
  // A writer may be a stream, or a job that has since been removed.
  const jobs = await Promise.allSettled(writers.map((id) => get(`/jobs/${encodeURIComponent(id)}?summary=true`)));
  return jobs.map((job) => job.value?.request.universe).find(Boolean);
}

async function coveredBy(table) {
  const symbols = [];
  let page = { nextPageToken: '' };
  do {
    const query = new URLSearchParams({ limit: SYMBOLS_A_PAGE, pageToken: page.nextPageToken });
    page = await get(`${table.links.coverage}?${query}`);
    symbols.push(...page.symbols.map((line) => line.symbol));
  } while (page.nextPageToken);
  return { symbols, starts: page.summary.span ? [page.summary.span.start] : [] };
}

/** A stream's rows have no coverage. */
async function streamedTo(table) {
  const writes = ({ tables, request }) => request.source.type === 'alpaca' && Object.values(tables ?? {}).includes(table.name);
  const streams = (await get('/streams')).streams.filter(writes);
  return {
    symbols: streams.flatMap((stream) => stream.request.source.symbols),
    starts: streams.map((stream) => stream.createdAt.replace(/\.\d+/, '')),
  };
}
