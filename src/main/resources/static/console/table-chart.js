// A table's bars as a chart, over all of their range or a part of it, and reshaped as the switches say.

import { send } from './api.js';
import { candleCard, PRICES } from './candle-card.js';
import { h, update } from './dom.js';
import { describeFinding, findingsOf } from './findings.js';
import { count, plural } from './format.js';
import { note } from './parts.js';
import { seriesSwitches } from './series-switches.js';

/** About as many as a wide screen has pixels for. */
const MOST_CANDLES = 2000;

/** The page shows the others as the table's coverage. */
const OF_RESHAPING = ['PERIODS_PARTIAL', 'ADJUSTMENT_DOUBTFUL'];

/** @param symbols the first of the table's coverage, which an import lacks */
export async function tableChart(table, symbols, signal) {
  const names = table.columns.map((column) => column.name);
  const columns = ['time', ...PRICES, 'volume'].filter((name) => names.includes(name)).join();
  const { show, cardWith } = candleCard(/^(stocks|options)_/.test(table.metadata.dataset ?? ''), signal);
  let first = symbols[0];
  if (first === undefined) {
    await eachRow(table, { columns: 'symbol', limit: 1 }, signal, (row) => (first = row.symbol));
  }
  const symbol = h('input', { value: first ?? '', list: 'table-symbols', required: true, size: 12 });
  const [start, end] = [h('input', { type: 'date' }), h('input', { type: 'date' })];
  const switches = seriesSwitches(table.metadata, load);
  const warnings = h('div', { class: 'stack' });

  function load(event) {
    event?.preventDefault();
    const query = { symbols: symbol.value, start: start.value, end: end.value, columns, ...switches.chosen() };
    show(symbol.value, async (turn) => {
      const candles = joining();
      const [found, said] = await Promise.all([findingsOf(table, [query.symbols], turn), eachRow(table, query, turn, candles.add)]);
      const { rows, about } = candles.result();
      turn.throwIfAborted();
      update(warnings, said.filter(({ code }) => OF_RESHAPING.includes(code)).map((one) => note('warn', one)));
      const inRange = ({ date }) => date >= query.start && (!query.end || date <= query.end);
      return { rows: marked(rows, [...found.values()].flat().filter(inRange)), about, whole: true };
    });
  }

  const timed = table.columns.some(({ name, type }) => name === 'time' && type === 'timestamp');
  const labelled = (label, input) => h('label', { class: 'inline' }, label, input);
  if (first) {
    load();
  }
  return cardWith(
    h(
      'form',
      { class: 'row', onsubmit: load },
      labelled('Symbol', symbol),
      timed && [labelled('From', start), labelled('To', end)],
      h('button', {}, 'Show'),
      timed && switches.controls,
      h('datalist', { id: 'table-symbols' }, symbols.map((value) => h('option', { value }))),
    ),
    warnings,
  );
}

/** A finding goes to the candle that holds its start, or the one before the rows that it lacks. */
function marked(candles, findings) {
  const times = candles.map((candle) => Date.parse(candle.time));
  const placeOf = ({ from }) => Math.max(0, times.findLastIndex((time) => time <= Date.parse(from)));
  const byPlace = Map.groupBy(findings, placeOf);
  return candles.map((candle, at) => ({ ...candle, findings: byPlace.get(at)?.map(describeFinding) }));
}

/** Resolves to the reply's warnings. */
async function eachRow(table, query, signal, take) {
  const asked = new URLSearchParams({ ...query, snapshotId: table.snapshotId, format: 'jsonl' });
  const reply = await send(`${table.links.rows}?${asked}`, { signal });
  const reader = reply.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    const lines = (rest + piece.value).split('\n');
    rest = lines.pop();
    lines.forEach((line) => take(JSON.parse(line)));
  }
  return JSON.parse(reply.headers.get('Tickyard-Warnings') ?? '[]');
}

/** Holds any number of bars in few candles: whenever those are too many, each two become one. */
function joining() {
  let candles = [];
  let bars = 0;
  let each = 1;

  function add(bar) {
    if (bars % each === 0 && candles.length === MOST_CANDLES) {
      candles = candles.filter((_, at) => at % 2 === 0).map((candle, at) => joined(candle, candles[2 * at + 1]));
      each *= 2;
    }
    candles.push(bars++ % each === 0 ? bar : joined(candles.pop(), bar));
  }

  const about = () => plural(bars, 'bar') + (each > 1 ? `, ${count(each)} to a candle; choose dates for detail` : '');
  return { add, result: () => ({ rows: candles, about: about() }) };
}

function joined(one, next) {
  const either = (name, both) => (one[name] == null || next[name] == null ? (one[name] ?? next[name]) : both);
  return {
    time: one.time ?? next.time,
    open: one.open ?? next.open,
    high: either('high', Math.max(one.high, next.high)),
    low: either('low', Math.min(one.low, next.low)),
    close: next.close ?? one.close,
    volume: either('volume', Number(one.volume) + Number(next.volume)),
  };
}
