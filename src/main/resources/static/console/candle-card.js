// Bars as a chart: which symbol, which bars, and a line that reads out the one pointed at.

import { get } from './api.js';
import { candleChart } from './candle-chart.js';
import { h } from './dom.js';
import { clock, count, plural, someOf } from './format.js';
import { notify } from './notices.js';
import { card, picker, spread } from './parts.js';

/** As many as a preview gives. */
const MOST_BARS = 10_000;
export const PRICES = ['open', 'high', 'low', 'close'];

export const areCandles = (columns) => ['symbol', 'time', ...PRICES].every((name) => columns.includes(name));

/** @param lines the symbol report's lines for the symbols that have rows */
export function jobCandles(job, lines, signal) {
  const { show, cardWith } = candleCard(job.type === 'bars' && job.request.assetClass !== 'crypto', signal);
  const load = (symbol) =>
    show(symbol, async (turn) => {
      const { rows } = await get(`${job.links.rows}?${new URLSearchParams({ symbol, limit: MOST_BARS })}`, turn);
      const total = Math.max(rows.length, lines.find((line) => line.symbol === symbol).rows);
      const first = rows.length < total ? `The first ${count(rows.length)} of ` : '';
      return { rows, about: first + plural(total, 'bar') };
    });
  const symbols = lines.map((line) => line.symbol);
  load(symbols[0]);
  return cardWith(picker('Symbol', symbols, load));
}

/** `show(symbol, read)` draws what `read(signal)` resolves to: `{rows, about, whole}`. A later call ends an earlier one. */
export function candleCard(inNewYork, signal) {
  const canvas = h('div', { class: 'chart', tabindex: 0, role: 'application', 'aria-describedby': 'chart-caption' });
  const readout = h('p', { class: 'readout', 'aria-live': 'polite' });
  const caption = h('small', { id: 'chart-caption' });
  const chart = candleChart(canvas, (bar) => (readout.textContent = bar ? describe(bar) : ''), signal);
  let latest = new AbortController();

  async function show(symbol, read) {
    latest.abort();
    latest = new AbortController();
    const turn = AbortSignal.any([signal, latest.signal]);
    try {
      const [{ draw }, { rows, about, whole }] = await Promise.all([chart, read(turn)]);
      turn.throwIfAborted();
      draw(labelled(rows, inNewYork ? 'America/New_York' : 'UTC'), whole);
      canvas.ariaLabel = `Candlestick chart of ${symbol}, with volume`;
      const zone = inNewYork ? 'New York time' : rows[0]?.time?.endsWith?.('Z') && 'UTC';
      caption.textContent = [about, zone, 'Arrow keys move, + and − zoom'].filter(Boolean).join(' · ');
    } catch (failure) {
      if (!turn.aborted) {
        notify(`The chart of ${symbol} did not load. ${failure.message}`);
      }
    }
  }

  return { show, cardWith: (controls, below) => card(null, spread(controls, readout), canvas, caption, below) };
}

/** The rows in time order, each with a label no longer than the series needs. A time without a zone is not shifted. */
function labelled(rows, zone) {
  const inZone = clock(zone);
  const bars = rows
    .filter((row) => typeof row.time === 'string')
    .map((row) => {
      const [, seconds, fraction = '', utc] = /^(.*?)(\.\d+)?(Z)?$/.exec(row.time);
      const label = (utc ? inZone(row.time) : seconds.replace('T', ' ')) + fraction;
      return { ...row, label, order: seconds + fraction };
    })
    .sort((one, other) => (one.order > other.order) - (one.order < other.order));
  const needless = [' 00:00:00', ':00'].find((ending) => bars.every((bar) => bar.label.endsWith(ending)));
  return needless ? bars.map((bar) => ({ ...bar, label: bar.label.slice(0, -needless.length) })) : bars;
}

/** An adjusted figure has more digits than anyone reads. */
const shortened = (value) => (/\.\d{10}/.test(value) ? Number(Number(value).toPrecision(8)) : value);

function describe(bar) {
  const values = [...PRICES, 'volume'].map((name) => `${name[0].toUpperCase()} ${shortened(bar[name]) ?? '–'}`);
  return [bar.label, ...values, ...(bar.findings ? [someOf(bar.findings, 1)] : [])].join('  ');
}
