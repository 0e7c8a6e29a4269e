// Bars as a chart: which symbol, which bars, and a line that reads out the one pointed at.

import { get } from './api.js';
import { candleChart, chartLibrary } from './candle-chart.js';
import { h } from './dom.js';
import { clock, count, someOf } from './format.js';
import { joining } from './joining.js';
import { loader } from './loader.js';
import { card, picker, spread } from './parts.js';

/** As many as a preview gives. */
const MOST_BARS = 250_000;
const MOST_CANDLES = 10_000;
export const PRICES = ['open', 'high', 'low', 'close'];

export const areCandles = (columns) => ['symbol', 'time', ...PRICES].every((name) => columns.includes(name));

/** @param lines the symbol report's lines for the symbols that have rows */
export function jobCandles(job, lines, signal) {
  const choice = picker('Symbol', 'symbol', lines.map((line) => line.symbol), () => view.load());
  async function read(turn) {
    const { symbol, rows: reported } = lines[choice.control.selectedIndex];
    const { rows } = await get(`${job.links.rows}?${new URLSearchParams({ symbol, limit: MOST_BARS })}`, turn);
    const candles = joining(MOST_CANDLES);
    inTimeOrder(rows).forEach(candles.add);
    const all = candles.result();
    return { symbol, ...all, about: all.about + (rows.length < reported ? `, the first of ${count(reported)}` : '') };
  }
  const view = candleCard(job.type === 'bars' && job.request.assetClass !== 'crypto', read, signal);
  view.load();
  return view.cardWith(choice);
}

/**
 * A loader that draws what `read(signal)` resolves to: `{symbol, rows, about, remarks, at}`. The chart opens on all the
 * rows, or around the one whose time is `at`.
 */
export function candleCard(inNewYork, read, signal) {
  const canvas = h('div', { class: 'chart', tabindex: 0, role: 'application', 'aria-describedby': 'chart-caption' });
  const readout = h('p', { class: 'readout', 'aria-live': 'polite' });
  const caption = h('small', { id: 'chart-caption' });
  const { element, load, refresh } = loader(draw, signal);
  let chart;

  async function draw(turn) {
    const [library, { symbol, rows, about, remarks, at }] = await Promise.all([chartLibrary(), read(turn)]);
    turn.throwIfAborted();
    chart ??= candleChart(library, canvas, (bar) => (readout.textContent = bar ? describe(bar) : ''), signal);
    const bars = labelled(rows, inNewYork ? 'America/New_York' : 'UTC');
    chart.draw(bars, bars.findIndex((bar) => at !== undefined && bar.time === at));
    canvas.ariaLabel = `Candlestick chart of ${symbol ?? 'nothing'}, with volume`;
    const zone = inNewYork ? 'New York time' : rows[0]?.time?.endsWith?.('Z') && 'UTC';
    caption.textContent = [about, zone, 'Arrow keys move, + and − zoom'].filter(Boolean).join(' · ');
    return remarks;
  }

  /** What was drawn must not stand under another name, even for a moment. */
  function loadOther() {
    chart?.clear();
    canvas.ariaLabel = null;
    caption.textContent = '';
    return load();
  }

  const cardWith = (controls) => card(null, spread(controls, readout), element, canvas, caption);
  return { load: loadOther, refresh, cardWith };
}

function inTimeOrder(rows) {
  const order = (row) => row.time.replace('Z', '');
  return rows
    .filter((row) => typeof row.time === 'string')
    .sort((one, other) => (order(one) > order(other)) - (order(one) < order(other)));
}

/** The rows in time order, each with a label no longer than the series needs. A time without a zone is not shifted. */
function labelled(rows, zone) {
  const inZone = clock(zone);
  const bars = inTimeOrder(rows).map((row) => {
    const [, seconds, fraction = '', utc] = /^(.*?)(\.\d+)?(Z)?$/.exec(row.time);
    return { ...row, label: (utc ? inZone(row.time) : seconds.replace('T', ' ')) + fraction };
  });
  const needless = [' 00:00:00', ':00'].find((ending) => bars.every((bar) => bar.label.endsWith(ending)));
  return needless ? bars.map((bar) => ({ ...bar, label: bar.label.slice(0, -needless.length) })) : bars;
}

const SHORT = new Intl.NumberFormat('en-US', {
  maximumSignificantDigits: 8,
  maximumFractionDigits: 0,
  roundingPriority: 'morePrecision',
  useGrouping: false,
});

/** An adjusted figure has more digits than anyone reads. Those before the point all stay. */
const shortened = (value) => (/\.\d{10}|[\d.]{16}/.test(value) ? SHORT.format(value) : value);

function describe(bar) {
  const values = [...PRICES, 'volume'].map((name) => `${name[0].toUpperCase()} ${shortened(bar[name]) ?? '–'}`);
  return [bar.label, ...values, ...(bar.findings ? [someOf(bar.findings, 1)] : [])].join('  ');
}
