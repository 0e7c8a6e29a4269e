// A result's bars as a chart: which symbol, which bars, and a line that reads out the one pointed at.

import { get } from './api.js';
import { candleChart } from './candle-chart.js';
import { h } from './dom.js';
import { clock, count, plural } from './format.js';
import { notify } from './notices.js';
import { card, picker, spread } from './parts.js';

/** As many as a preview gives. */
const MOST_BARS = 10_000;
const PRICES = ['open', 'high', 'low', 'close'];

export const areCandles = (rows) => rows.length > 0 && ['symbol', 'time', ...PRICES].every((name) => name in rows[0]);

/** @param lines the symbol report's lines for the symbols that have rows */
export function candleCard(job, lines, signal) {
  const inNewYork = job.type === 'bars' && job.request.assetClass !== 'crypto';
  const canvas = h('div', { class: 'chart', tabindex: 0, role: 'application', 'aria-describedby': 'chart-caption' });
  const readout = h('p', { class: 'readout', 'aria-live': 'polite' });
  const caption = h('small', { id: 'chart-caption' });
  const chart = candleChart(canvas, (bar) => (readout.textContent = bar ? describe(bar) : ''), signal);
  let wanted;

  async function load(symbol) {
    wanted = symbol;
    try {
      const query = new URLSearchParams({ symbol, limit: MOST_BARS });
      const [{ draw }, { rows }] = await Promise.all([chart, get(`${job.links.rows}?${query}`, signal)]);
      if (symbol === wanted) {
        const bars = labelled(rows, inNewYork ? 'America/New_York' : 'UTC');
        const total = lines.find((line) => line.symbol === symbol).rows;
        draw(bars);
        canvas.ariaLabel = `Candlestick chart of ${symbol}, with volume`;
        caption.textContent = [
          rows.length < total ? `The first ${count(rows.length)} of ${plural(total, 'bar')}` : plural(total, 'bar'),
          inNewYork ? 'New York time' : rows[0]?.time?.endsWith?.('Z') && 'UTC',
          'Arrow keys move, + and − zoom',
        ]
          .filter(Boolean)
          .join(' · ');
      }
    } catch (failure) {
      if (!signal.aborted) {
        notify(`The chart of ${symbol} did not load. ${failure.message}`);
      }
    }
  }

  load(lines[0].symbol);
  const symbols = lines.map((line) => line.symbol);
  return card(null, spread(picker('Symbol', symbols, load), readout), canvas, caption);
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

function describe(bar) {
  const values = [...PRICES, 'volume'].map((name) => `${name[0].toUpperCase()} ${bar[name] ?? '–'}`);
  return [bar.label, ...values].join('  ');
}
