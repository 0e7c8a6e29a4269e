// What a dry run says of a file: its dialect, and its columns with a control for each.

import { h } from './dom.js';
import { grid } from './grid.js';
import { card, facts, select, textInput } from './parts.js';

const COMMON = ['symbol', 'symbol_suffix', 'time', 'date', 'time_ns'];
const OF_TRADES = ['price', 'size', 'id', 'conditions', 'tape', 'update'];
const OF_BARS = ['open', 'high', 'low', 'close', 'volume', 'trade_count', 'vwap'];
export const ROLES = {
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

/** Whether a value of a request's `columns` means this column. */
export const isColumn = (reference, { name }, index) => [name, `${index + 1}`].includes(`${reference}`);

/** @param onCorrect takes the request's new `columns`, which build on the `earlier` ones */
export function columnsCard({ columns }, goal, earlier, onCorrect) {
  let corrections = earlier;

  function control({ name, role }, index) {
    const key = `column-${index}`;
    const input = ROLES[goal] ? select(key, [['', 'Not read'], ...ROLES[goal]]) : textInput(key, { placeholder: 'Not read' });
    input.value = role ?? '';
    input.ariaLabel = `Read ${name} as`;
    input.onchange = () => {
      corrections = corrected(corrections, columns, index, input.value.trim(), goal);
      onCorrect(corrections);
    };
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

/**
 * Names every column that is read, so that one correction does not shift what was found for the others. A role that a
 * column gives up stays empty, or it would be found again; among plain rows, it is the column's name that does.
 */
function corrected(earlier, columns, changed, wanted, goal) {
  const found = columns
    .map(({ role }, index) => [role, `${index + 1}`])
    .filter(([role]) => role && !Object.hasOwn(earlier, role));
  const mapping = new Map([...found, ...Object.entries(earlier)]);
  for (const [role, reference] of [...mapping]) {
    const index = columns.findIndex((column, place) => isColumn(reference, column, place));
    if (index === changed || (index >= 0 && role === wanted)) {
      mapping.delete(role);
      mapping.set(ROLES[goal] ? role : columns[index].name, '');
    }
  }
  if (!ROLES[goal] && wanted && mapping.get(columns[changed].name) === '') {
    mapping.delete(columns[changed].name);
  }
  return Object.fromEntries(wanted ? mapping.set(wanted, `${changed + 1}`) : mapping);
}
