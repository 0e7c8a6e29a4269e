// "Keep this current": the draft of a schedule that syncs a table each night, for the form to start from.

import { get } from './api.js';

const EVERY_SYMBOL = '*';
const SYMBOLS_A_PAGE = 20_000;
const WRITERS_ASKED = 5;

/** Stocks stop trading at 20:00 in New York, and the free plan holds back 15 minutes. Crypto's day ends in UTC. */
const AFTER_THE_CLOSE = { cron: '30 20 * * *', days: 'trading' };
const AFTER_MIDNIGHT = { cron: '30 0 * * *', zone: 'UTC' };

const SAMPLE = { symbols: ['AAPL', 'MSFT'], timeframe: '1Day', start: '-1y', output: { table: 'daily', mode: 'sync' } };

let draft;

/** The draft that was last made, once; otherwise an example. */
export function takeDraft() {
  const taken = draft ?? { ...AFTER_THE_CLOSE, job: { type: 'bars', request: SAMPLE } };
  draft = undefined;
  return taken;
}

/** Opens the form on an extraction's request, with no end, as a sync. */
export function draftSync(type, { end, output, ...request }) {
  const table = output?.table || [request.assetClass, type, request.timeframe].filter(Boolean).join('_');
  const name = table.toLowerCase().replaceAll(/[^a-z0-9_]/g, '_');
  draft = {
    name: name.replace(/^_+/, '').slice(0, 63),
    ...(request.assetClass === 'crypto' ? AFTER_MIDNIGHT : AFTER_THE_CLOSE),
    job: { type, request: { ...request, output: { table: output?.table || name, mode: 'sync' } } },
  };
  location.hash = '#/schedules?new';
}

/** The dataset that a table's rows are of, unless they are not Alpaca's. */
export function datasetOf(table, datasets) {
  const label = table.metadata.dataset?.replaceAll('_', '-');
  return datasets.find(({ type, assetClass }) => label === `${assetClass}-${type}` || label === type);
}

/** Opens the form on all that a table holds: the universe of a recent job, or else its symbols. */
export async function draftSyncOf(table, dataset, snapshots) {
  const [universe, { symbols, start }] = await Promise.all([universeOf(snapshots), heldBy(table)]);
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

async function universeOf(snapshots) {
  const writers = [...new Set(snapshots.map((snapshot) => snapshot.writer).filter(Boolean))].slice(0, WRITERS_ASKED);
  // A writer may be a stream, or a job that has since been removed.
  const jobs = await Promise.allSettled(writers.map((id) => get(`/jobs/${encodeURIComponent(id)}?summary=true`)));
  return jobs.map((job) => job.value?.request.universe).find(Boolean);
}

async function heldBy(table) {
  const symbols = [];
  let page = { nextPageToken: '' };
  do {
    const query = new URLSearchParams({ limit: SYMBOLS_A_PAGE, pageToken: page.nextPageToken });
    page = await get(`${table.links.coverage}?${query}`);
    symbols.push(...page.symbols.map((line) => line.symbol));
  } while (page.nextPageToken);
  return { symbols, start: page.summary.span?.start };
}
