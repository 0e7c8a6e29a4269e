// Holds any number of bars in few enough candles for a chart.

import { count, plural } from './format.js';

/** Takes bars in time order. Whenever there would be over `most` candles, each two become one. */
export function joining(most, advice = '') {
  let candles = [];
  let bars = 0;
  let each = 1;

  function add(bar) {
    if (bars % each === 0 && candles.length === most) {
      candles = candles.filter((_, at) => at % 2 === 0).map((candle, at) => joined(candle, candles[2 * at + 1]));
      each *= 2;
    }
    candles.push(bars++ % each === 0 ? bar : joined(candles.pop(), bar));
  }

  const about = () => plural(bars, 'bar') + (each > 1 ? `, ${count(each)} to a candle${advice}` : '');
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
