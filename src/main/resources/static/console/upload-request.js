// The fields of an upload, and the request that they stand for.

import { keptInAddress, recall, remember } from './address.js';
import { parseTyped } from './api.js';
import { h } from './dom.js';
import { field, select, textInput } from './parts.js';
import { ROLES } from './upload-preview.js';

const GOALS = [
  ['candles', 'Candles'],
  ['trades', 'Trades'],
  ['bars', 'Bars'],
  ['rows', 'Rows as they are'],
];

const filled = (object) => Object.fromEntries(Object.entries(object).filter(([, value]) => value));

const unlessEmpty = (object) => Object.keys(object).length > 0 && object;

export function uploadFields() {
  const goal = select('goal', GOALS);
  const width = textInput('width', { value: '5m' });
  const symbol = textInput('symbol', { placeholder: 'If the file names none' });
  const date = textInput('date', { placeholder: 'If its times have none: 2024-03-04' });
  const zone = textInput('zone', { placeholder: 'UTC' });
  const table = textInput('table', { placeholder: 'None: a download' });
  const mode = select('mode', [
    ['errorIfExists', 'Fail'],
    ['append', 'Append to it'],
    ['overwrite', 'Overwrite all its rows'],
    ['ignore', 'Write nothing'],
  ]);
  const more = h('textarea', { name: 'more', rows: 3, spellcheck: 'false', placeholder: '{"dateFormat": "dd/MM/yyyy"}' });
  const element = h(
    'div',
    { class: 'stack', oninput: arrange, onchange: arrange },
    field('Make', goal),
    field('Width', width),
    field('Symbol', symbol),
    field('Date', date),
    field('Zone of its times', zone),
    field('Table', table),
    field('If the table exists', mode),
    field('Other fields, as JSON', more),
  );

  function arrange() {
    width.disabled = goal.value !== 'candles';
    symbol.disabled = goal.value === 'rows';
    mode.disabled = !table.value.trim();
  }

  function set(control, value) {
    control.value = value;
    remember({ [control.name]: value || null });
  }

  /** Candles, trades and bars share their corrections, which give roles. Those of plain rows give names. */
  const shelf = () => (ROLES[goal.value] ? 'roles' : 'names');
  const corrections = () => parseTyped('The list of columns in the address', recall(shelf())) ?? {};
  const correct = (columns) => remember({ [shelf()]: JSON.stringify(columns) });

  function ofControls() {
    const known = ([role]) => ROLES[goal.value]?.includes(role) ?? true;
    return filled({
      kind: ['trades', 'bars'].includes(goal.value) && goal.value,
      width: !width.disabled && width.value.trim(),
      symbols: !symbol.disabled && symbol.value.trim() && symbol.value.trim().split(/\s*,\s*/),
      zone: zone.value.trim(),
      columns: unlessEmpty(Object.fromEntries(Object.entries(corrections()).filter(known))),
      output: !mode.disabled && { table: table.value.trim(), mode: mode.value },
    });
  }

  function request() {
    const others = parseTyped('The text of the other fields', more.value) ?? {};
    const dialect = unlessEmpty({ ...filled({ date: date.value.trim() }), ...others.dialect });
    const path = goal.value === 'candles' ? '/jobs/candles' : '/jobs/import';
    return { path, body: { ...ofControls(), ...others, ...filled({ dialect }) } };
  }

  /** Advice may make up a symbol or a date. Those count only if the reader gave them, or the file's name does. */
  function blanksIn({ symbols = [], dialect }, file) {
    const sent = request().body;
    const words = [...file.name.split(/[^A-Za-z0-9]+/), ...[sent.symbols ?? []].flat()];
    const days = `${file.name} ${sent.dialect?.date}`.replaceAll('-', '');
    return [
      symbols.some((one) => !words.includes(one)) && symbol,
      dialect?.date && !days.includes(dialect.date.replaceAll('-', '')) && date,
    ].filter(Boolean);
  }

  function follow(suggestion, file) {
    const blanks = blanksIn(suggestion, file);
    const { symbols = [], columns = {}, dialect: { date: day = '', ...dialect } = {}, ...rest } = suggestion;
    set(symbol, blanks.includes(symbol) ? '' : symbols.join(', '));
    set(date, blanks.includes(date) ? '' : day);
    correct(columns);
    const own = ofControls();
    const news = Object.entries(rest).filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(own[name]));
    const others = { ...Object.fromEntries(news), ...filled({ dialect: unlessEmpty(dialect) }) };
    set(more, unlessEmpty(others) ? JSON.stringify(others) : '');
    blanks[0]?.focus();
  }

  /** What was said of one file does not hold for the next. */
  function forgetFile() {
    [symbol, date, more].forEach((control) => set(control, ''));
    remember({ roles: null, names: null });
  }

  arrange();
  keptInAddress(element);
  return { element, goal: () => goal.value, request, corrections, correct, blanksIn, follow, forgetFile };
}
