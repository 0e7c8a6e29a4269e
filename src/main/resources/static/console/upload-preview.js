// What a dry run says of a file: its dialect, and its columns with a control for each.

import { h } from './dom.js';
import { grid } from './grid.js';
import { card, facts, select, textInput } from './parts.js';

const COMMON = ['symbol', 'symbol_suffix', 'time', 'date', 'time_ns'];
const OF_TRADES = ['price', 'size', 'id', 'conditions', 'tape', 'update'];
const OF_BARS = ['open', 'high', 'low', 'close', 'volume', 'trade_count', 'vwap'];
const ROLES = {
  candles: [...COMMON, ...OF_TRADES, ...OF_BARS],
  trades: [...COMMON, ...OF_TRADES, 'exchange', 'taker_side'],
  bars: [...COMMON, ...OF_BARS],
};
const DELIMITERS = { ',': 'Comma', ';': 'Semicolon', '\t': 'Tab' };

export function dialectCard({ format, kind, dialect = {}, whole }) {
  return card(
    'How it was read',
    facts({
      Format: format,
      Holds: kind,
      Encoding: dialect.encoding,
      Delimiter: DELIMITERS[dialect.delimiter] ?? dialect.delimiter,
      'Decimal mark': dialect.decimalMark,
      Header: dialect.headerLine === 0 ? 'None' : dialect.headerLine && `Line ${dialect.headerLine}`,
      'Looked at': whole ? 'All records' : 'The first records',
    }),
  );
}

/** @param onCorrect takes the request's new `columns` */
export function columnsCard({ columns }, goal, onCorrect) {
  function control({ name, role }, index) {
    const key = `column-${index}`;
    const input = ROLES[goal] ? select(key, [['', 'Not read'], ...ROLES[goal]]) : textInput(key, { placeholder: 'Not read' });
    input.value = role ?? '';
    input.ariaLabel = `Read ${name} as`;
    input.onchange = () => onCorrect(mapping(columns, index, input.value.trim(), goal));
    return input;
  }

  const parts = [
    { title: 'Column', cell: ([column]) => column.name },
    { title: 'Read as', cell: ([column, index]) => control(column, index) },
    { title: 'Type', cell: ([column]) => column.type },
    { title: 'First values', kind: 'grow', cell: ([column]) => h('span', { class: 'quiet' }, column.samples.join('  ·  ')) },
  ];
  return card('Columns', grid(parts, columns.map((column, index) => [column, index])));
}

/** Names every column, so that one correction does not shift what was found for the others. */
function mapping(columns, changed, wanted, goal) {
  const roles = columns.map(({ role }, index) => (index === changed ? wanted : role !== wanted && role));
  const unread = ROLES[goal] ? [columns[changed].role] : columns.filter((one, index) => !roles[index]).map((one) => one.name);
  return Object.fromEntries([
    ...unread.filter(Boolean).map((name) => [name, '']),
    ...roles.map((role, index) => [role, `${index + 1}`]).filter(([role]) => role),
  ]);
}
