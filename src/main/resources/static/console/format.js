// Numbers and times as people read them.

const NONE = '–';
const GROUPED = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });
const COMPACT = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });
const BYTE_UNITS = ['B', 'kB', 'MB', 'GB', 'TB', 'PB'];

export const count = (value) => GROUPED.format(value);

export const roughly = (value) => COMPACT.format(value);

export const plural = (value, noun) => `${count(value)} ${noun}${value === 1 ? '' : 's'}`;

export const capitalized = (text) => text[0].toUpperCase() + text.slice(1).toLowerCase().replaceAll(/[-_]/g, ' ');

export function bytes(value) {
  const rounded = Number(value.toPrecision(3));
  const power = Math.min(Math.floor(Math.log10(Math.max(1, rounded)) / 3), BYTE_UNITS.length - 1);
  return `${rounded / 1000 ** power} ${BYTE_UNITS[power]}`;
}

export function duration(seconds) {
  const whole = Math.round(seconds);
  const parts = (size, unit, smaller, smallerUnit) =>
    `${Math.floor(whole / size)} ${unit} ${Math.floor((whole % size) / smaller)} ${smallerUnit}`;
  if (whole < 60) {
    return `${whole < 10 ? Number(seconds.toFixed(1)) : whole} s`;
  }
  if (whole < 3600) {
    return parts(60, 'min', 1, 's');
  }
  return whole < 86400 ? parts(3600, 'h', 60, 'min') : parts(86400, 'd', 3600, 'h');
}

/** A formatter of instants as `2024-03-05 09:30:00`, in a zone or by default the browser's. */
export function clock(timeZone) {
  // Swedish happens to write dates as ISO 8601 does.
  const format = new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
  return (instant) => (instant ? format.format(new Date(instant)) : NONE);
}

/** When the service did something, in the browser's zone. */
export const localTime = clock();

/** The time of market data stays in UTC, as in the files. A date stays a date. */
export const dataTime = (text) => text?.replace('T', ' ').replace(/(\.\d+)?Z$/, '') ?? NONE;

/** The first few of a list that may have thousands, and may itself be only the first of `total`. */
export function someOf(items, most = 3, total = items.length) {
  const rest = total - most;
  return items.slice(0, most).join(', ') + (rest > 0 ? ` and ${count(rest)} more` : '');
}
