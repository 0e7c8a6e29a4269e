// The list of streams, with their rates.

import { remove } from './api.js';
import { command, curlPost } from './curl.js';
import { h } from './dom.js';
import { capitalized, count, dataTime, someOf } from './format.js';
import { liveGrid } from './grid.js';
import { action, badge, card, heading, note, notes, row, simulatedMark } from './parts.js';
import { watch } from './watch.js';

const TREND_POINTS = 60;
const SAMPLE = { source: { type: 'generator' } };

export async function streamsPage({ signal }) {
  /** For each stream, the rates that this page has seen. */
  let rates = new Map();
  const grid = liveGrid(
    [
      { title: 'Stream', kind: 'grow', cell: describe },
      { title: 'State', cell: (stream) => row(badge(stream.state), simulatedMark(stream.source)) },
      { title: 'Trend', cell: (stream) => trendOf(rates.get(stream.id)) },
      { title: 'Rows a second', kind: 'number', cell: ({ progress }) => rateOf(progress.rate) },
      { title: 'Rows', kind: 'number', cell: ({ progress }) => count(progress.rows) },
      { title: 'Rejects', kind: 'number', cell: ({ progress }) => count(progress.rejects) },
      { title: 'Lag', kind: 'number', cell: ({ progress }) => count(progress.lag) },
      { title: 'Action', kind: 'action', cell: (stream) => stopButton(stream, () => watcher.refresh()) },
    ],
    (stream) => stream.id,
    ['No streams yet. This starts one on made-up trades:', command(curlPost('/streams', SAMPLE))],
  );

  function show({ streams }) {
    const withLatest = ({ id, progress }) => [id, [...(rates.get(id) ?? []), progress.rate].slice(-TREND_POINTS)];
    rates = new Map(streams.map(withLatest));
    grid.show(streams);
    return 2;
  }

  const watcher = watch(() => '/streams', show, signal);
  await watcher.ready;
  return [heading('Streams'), card(null, grid.element)];
}

const rateOf = (rate) => (rate > 0 && rate < 10 ? rate.toFixed(1) : count(rate));

function titleOf({ request: { source } }) {
  return capitalized(source.type) + (source.symbols?.length ? `: ${someOf(source.symbols)}` : '');
}

function describe(stream) {
  const link = (name) => [' → ', h('a', { href: `#/tables/${name}` }, name)];
  const tables = Object.values(stream.tables ?? {}).map(link);
  const gaps = stream.gaps
    .filter((gap) => gap.state === 'OPEN')
    .map((gap) => note('warn', { message: `A gap from ${dataTime(gap.from)} UTC has yet to be filled.` }));
  return [titleOf(stream), h('small', {}, stream.request.topic, tables), notes(stream), gaps];
}

function trendOf(rates) {
  const highest = Math.max(1, ...rates);
  const step = 120 / Math.max(1, rates.length - 1);
  const points = rates.map((rate, index) => `${index * step},${26 - (24 * rate) / highest}`).join(' ');
  return h('svg', { class: 'trend', viewBox: '0 0 120 28', 'aria-hidden': 'true' }, h('polyline', { points }));
}

function stopButton(stream, onDone) {
  async function stop() {
    if (confirm(`Stop ${titleOf(stream)}? Its rows stay, but the stream cannot be started again.`)) {
      await remove(stream.links.self).finally(onDone);
    }
  }
  return ['STARTING', 'RUNNING'].includes(stream.state) && action('Stop', stop, `Stop ${titleOf(stream)}`);
}
