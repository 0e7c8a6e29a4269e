// The switches of a table's chart: timeframe, session and adjustment. Each offers only what the table allows.

import { picker } from './parts.js';

const MINUTES = { ms: 1 / 60_000, s: 1 / 60, Min: 1, Hour: 60, Day: 1440, Week: 7 * 1440, Month: 30.5 * 1440 };
const TIMEFRAMES = ['1Min', '5Min', '15Min', '30Min', '1Hour', '4Hour', '1Day', '1Week', '1Month'];

export function minutesOf(timeframe) {
  const [, amount, unit] = /^(\d+)(\w+)$/.exec(timeframe) ?? [];
  return amount * MINUTES[unit];
}

/** `chosen()` gives the parameters of a read. `onChange` is called after each choice. */
export function seriesSwitches({ dataset = '', timeframe, feed, adjustment, location, session }, onChange) {
  const own = minutesOf(timeframe);
  const longer = TIMEFRAMES.filter((other) => {
    const minutes = minutesOf(other);
    return !own || (minutes > own && (minutes % own === 0 || (minutes >= MINUTES.Day && own <= MINUTES.Day)));
  });
  const daytime = dataset.startsWith('options') ? ['regular'] : ['regular', 'extended'];
  const sessions = (feed === 'boats' ? ['overnight'] : daytime).filter((name) => (name === 'regular' ? 30 : 60) % own === 0);
  const adjustable = dataset === 'stocks_bars' && (adjustment ?? 'raw') === 'raw' && own <= MINUTES.Day;

  const control = (label, name, usual, options) => options.length > 0 && picker(label, name, [['', usual], ...options], onChange);
  const adjustments = [
    ['split', 'Splits'],
    ['dividend', 'Dividends'],
    ['spin-off', 'Spin-offs'],
    ['split,dividend', 'Splits and dividends'],
    ['all', 'All'],
  ];
  const controls = [
    control('Timeframe', 'timeframe', timeframe ?? 'As stored', longer),
    control('Session', 'session', 'all', location || session ? [] : sessions),
    control('Adjustment', 'adjustment', 'Raw', adjustable ? adjustments : []),
  ].filter(Boolean);
  return { controls, chosen: () => Object.fromEntries(controls.map((one) => [one.control.name, one.control.value])) };
}
