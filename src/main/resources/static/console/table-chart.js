// Reads one symbol's bars from a table, as few enough candles for a chart.

import { Problem, send } from './api.js';
import { PRICES } from './candle-card.js';
import { describeFinding, findingsOf } from './findings.js';
import { joining } from './joining.js';
import { note } from './parts.js';

/** About as many as a wide screen has pixels for. */
const MOST_CANDLES = 2000;

const newSeries = () => joining(MOST_CANDLES, '; choose dates for detail');

/** The page shows the others as the table's coverage. */
const OF_RESHAPING = ['PERIODS_PARTIAL', 'ADJUSTMENT_DOUBTFUL'];

/** Resolves to what a `candleCard` draws. `at` is an instant to point to. */
export async function candlesOf(table, query, at, signal) {
  const names = table.columns.map((column) => column.name);
  const columns = ['symbol', 'time', ...PRICES, 'volume'].filter((name) => names.includes(name));
  const [found, { series, warnings }] = await Promise.all([
    findingsOf(table, [query.symbols], signal),
    seriesOf(table, { ...query, columns }, signal),
  ]);
  // The service also finds other spellings of a symbol, and takes lists.
  const symbols = series.has(query.symbols) ? [query.symbols] : [...series.keys()];
  if (symbols.length > 1) {
    throw new Problem(400, `The chart shows one symbol at a time. These are ${symbols.length}, which Download gives together.`);
  }
  const { rows, about } = (series.get(symbols[0]) ?? newSeries()).result();
  const times = rows.map((candle) => Date.parse(candle.time));
  /** The candle that holds an instant, or the one before the rows that are missing there. */
  const placeOf = (instant) => Math.max(0, times.findLastIndex((time) => time <= Date.parse(instant)));
  const inRange = ({ date }) => (!query.start || date >= query.start) && (!query.end || date <= query.end);
  const byPlace = Map.groupBy((found.get(symbols[0]) ?? []).filter(inRange), ({ from }) => placeOf(from));
  return {
    symbol: symbols[0] ?? query.symbols,
    rows: rows.map((candle, place) => ({ ...candle, findings: byPlace.get(place)?.map(describeFinding) })),
    about,
    remarks: warnings.filter(({ code }) => OF_RESHAPING.includes(code)).map((one) => note('warn', one)),
    at: at && rows[placeOf(at)]?.time,
  };
}

/** Resolves to each symbol's candles, and the reply's warnings. */
async function seriesOf(table, query, signal) {
  const series = new Map();
  const asked = new URLSearchParams({ ...query, format: 'jsonl' });
  const reply = await send(`${table.links.rows}?${asked}`, { signal });
  const reader = reply.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    const lines = (rest + piece.value).split('\n');
    rest = lines.pop();
    for (const bar of lines.map((line) => JSON.parse(line))) {
      series.set(bar.symbol, series.get(bar.symbol) ?? newSeries()).get(bar.symbol).add(bar);
    }
  }
  return { series, warnings: JSON.parse(reply.headers.get('Tickyard-Warnings') ?? '[]') };
}
