// A choice of a table's rows: the form that makes it, its chart or its first rows, and its download.

import { recall, remember } from './address.js';
import { get, parse, send } from './api.js';
import { areCandles, candleCard } from './candle-card.js';
import { command, curlDownload } from './curl.js';
import { h, update } from './dom.js';
import { formatLinks } from './download.js';
import { MOST_ROWS } from './grid.js';
import { loader } from './loader.js';
import { card, picker, row, spread, textInput } from './parts.js';
import { previewGrid } from './preview.js';
import { seriesSwitches } from './series-switches.js';
import { candlesOf } from './table-chart.js';

const PREVIEW_ROWS = 20;

export function tableRows(table, signal) {
  const { columns, metadata, links } = table;
  const names = columns.map((column) => column.name);
  const charted = areCandles(names);
  const timed = columns.some(({ name, type }) => name === 'time' && type === 'timestamp');
  const named = names.includes('symbol');
  const symbol = textInput('symbol', { value: recall('symbol'), list: 'symbols', size: 12, placeholder: !charted && 'All' });
  const [start, end] = ['start', 'end'].map((name) => h('input', { type: 'date', value: recall(name) }));
  const offers = h('datalist', { id: 'symbols' });
  const switches = charted && timed ? seriesSwitches(metadata, choose) : { chosen: () => ({}) };
  const view = charted ? candleCard(/^(stocks|options)_/.test(metadata.dataset ?? ''), readCandles, signal) : listing();
  const scope = picker('Rows', 'download', [['', 'As chosen on this page'], ['all', 'The whole table']], offerDownload);
  const downloads = h('div', { class: 'stack' });

  /** The chart, the rows and the download all ask this. A list of rows begins at a finding, where a chart points to it. */
  function query() {
    const from = (!charted && recall('at')) || recall('start');
    const chosen = { symbols: recall('symbol'), start: from, end: recall('end'), ...switches.chosen() };
    return Object.fromEntries(Object.entries(chosen).filter(([, value]) => value));
  }

  function choose(event) {
    event?.preventDefault();
    remember({ symbol: symbol.value.trim() || null, start: start.value || null, end: end.value || null, at: null });
    offerDownload();
    view.load();
  }

  function offerDownload() {
    const asked = scope.control.value ? {} : query();
    const chosen = Object.entries(asked).map(([name, value]) => `${name} ${value}`);
    const line = curlDownload(`${links.rows}?${new URLSearchParams({ ...asked, format: 'parquet' })}`);
    update(downloads, h('p', {}, chosen.join(' · ') || 'All rows'), row(formatLinks(links.rows, asked)), command(line));
  }

  async function firstRows(asked, turn) {
    const reply = await send(`${links.rows}?${new URLSearchParams({ ...asked, format: 'jsonl' })}`, { signal: turn });
    return parse(`{"rows": [${(await reply.text()).trim().split('\n')}]}`);
  }

  /** A table that no extraction wrote has no coverage. */
  async function someSymbols(turn) {
    const { symbols } = await get(`${links.coverage}?limit=${MOST_ROWS}`, turn);
    const filled = symbols.filter((line) => !line.empty);
    const lines = filled.length > 0 ? filled : (await firstRows({ columns: 'symbol', limit: 1 }, turn)).rows;
    return lines.map((line) => line.symbol);
  }

  async function readCandles(turn) {
    const symbols = await someSymbols(turn);
    turn.throwIfAborted();
    update(offers, symbols.map((value) => h('option', { value })));
    if (!recall('symbol') && symbols[0]) {
      symbol.value = symbols[0];
      remember({ symbol: symbols[0] });
      offerDownload();
    }
    return recall('symbol') ? candlesOf(table, query(), recall('at'), turn) : { rows: [], about: 'No bars' };
  }

  function listing() {
    const part = loader(async (turn) => previewGrid(await firstRows({ ...query(), limit: PREVIEW_ROWS }, turn)), signal);
    return { ...part, cardWith: (controls) => card('First rows', controls, part.element) };
  }

  const labelled = (label, input) => h('label', { class: 'inline' }, label, input);
  const form = h(
    'form',
    { class: 'row', onsubmit: choose },
    named && [labelled('Symbol', symbol), offers],
    timed && [labelled('From', start), labelled('To', end)],
    (named || timed) && h('button', {}, 'Show'),
    switches.controls,
  );
  offerDownload();
  return {
    element: view.cardWith(form),
    download: card(null, spread(h('h2', {}, 'Download'), scope), downloads),
    refresh: view.refresh,
  };
}
