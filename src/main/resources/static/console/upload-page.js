// A file on its way in: how it is read, corrections to that, and the job.

import { postFile } from './api.js';
import { h, update } from './dom.js';
import { previewCard } from './job-result.js';
import { action, card, field, heading, note, notes, press, row, select, stack, textInput } from './parts.js';
import { columnsCard, dialectCard } from './upload-preview.js';

const GOALS = [
  ['candles', 'Candles'],
  ['trades', 'Trades'],
  ['bars', 'Bars'],
  ['rows', 'Rows as they are'],
];
const PREVIEW_BYTES = 16 << 20;

export async function uploadPage({ signal }) {
  const chooser = h('input', { type: 'file', onchange: () => correct({}) });
  const drop = h('label', { class: 'drop', ondragover, ondragleave, ondrop }, 'File: drop one here, or choose it', chooser);
  const goal = select('goal', GOALS);
  const width = textInput('width', { value: '5m' });
  const symbol = textInput('symbol', { placeholder: 'If the file names none' });
  const zone = textInput('zone', { placeholder: 'UTC' });
  const table = textInput('table', { placeholder: 'None: a download' });
  const more = h('textarea', { name: 'more', rows: 3, spellcheck: 'false', placeholder: '{"dateFormat": "dd/MM/yyyy"}' });
  const start = h('button', { class: 'primary' }, 'Run');
  const remarks = h('div', { class: 'stack', role: 'status' });
  const reading = stack();
  const dialect = stack();
  let columns = {};
  let latest = new AbortController();

  const route = () => (goal.value === 'candles' ? '/jobs/candles' : '/jobs/import');

  function request() {
    const asked = {
      kind: ['trades', 'bars'].includes(goal.value) && goal.value,
      width: goal.value === 'candles' && width.value.trim(),
      symbols: goal.value !== 'rows' && symbol.value.trim() && [symbol.value.trim()],
      zone: zone.value.trim(),
      columns: Object.keys(columns).length > 0 && columns,
      output: table.value.trim() && { table: table.value.trim() },
    };
    return { ...Object.fromEntries(Object.entries(asked).filter(([, value]) => value)), ...options() };
  }

  function options() {
    try {
      return JSON.parse(more.value.trim() || '{}');
    } catch (failure) {
      throw new Error(`The other fields are not JSON: ${failure.message}`);
    }
  }

  async function look() {
    latest.abort();
    latest = new AbortController();
    const turn = AbortSignal.any([signal, latest.signal]);
    width.disabled = goal.value !== 'candles';
    symbol.disabled = goal.value === 'rows';
    if (!chooser.files[0]) {
      return;
    }
    reading.ariaBusy = 'true';
    const file = await startOf(chooser.files[0]);
    try {
      const preview = await postFile(`${route()}?dryRun=true`, file, request(), turn);
      show(preview, notes(preview));
    } catch (failure) {
      const plain = failure.suggestion || failure.code === 'UNREADABLE_FILE' ? await columnsOnly(file, turn) : null;
      if (!turn.aborted) {
        show(plain, [note('bad', failure), failure.suggestion && row(action('Try that', () => follow(failure.suggestion)))]);
      }
    }
  }

  /** A file that is not understood still has columns to give roles to. */
  async function columnsOnly(file, turn) {
    const { priceScale, signedSizes, ...layout } = options().dialect ?? {};
    const plain = await postFile('/jobs/import?dryRun=true', file, { dialect: layout }, turn).catch(() => null);
    const roleOf = (name, index) => Object.keys(columns).find((role) => [name, `${index + 1}`].includes(columns[role]));
    return plain && { ...plain, columns: plain.columns.map((one, index) => ({ ...one, role: roleOf(one.name, index) })) };
  }

  function show(preview, said) {
    const focused = reading.contains(document.activeElement) && document.activeElement.name;
    reading.ariaBusy = null;
    update(remarks, said);
    update(dialect, preview && dialectCard(preview));
    reading.replaceChildren();
    update(reading, preview && [columnsCard(preview, goal.value, correct), preview.rows.length > 0 && previewCard(preview.rows)]);
    reading.querySelector(`[name="${focused}"]`)?.focus();
  }

  function correct(mapping) {
    columns = mapping;
    look();
  }

  function follow(suggestion) {
    symbol.value = suggestion.symbols?.join(', ') ?? '';
    more.value = suggestion.dialect ? JSON.stringify({ ...options(), dialect: suggestion.dialect }) : more.value;
    correct(suggestion.columns ?? {});
  }

  function onchange({ target }) {
    correct(target === goal ? {} : columns);
  }

  function ondragover(event) {
    event.preventDefault();
    drop.classList.add('over');
  }

  function ondragleave() {
    drop.classList.remove('over');
  }

  function ondrop(event) {
    event.preventDefault();
    ondragleave();
    chooser.files = event.dataTransfer.files;
    correct({});
  }

  function onsubmit(event) {
    event.preventDefault();
    press(start, async () => {
      if (!chooser.files[0]) {
        throw new Error('Choose a file first.');
      }
      location.hash = `#/jobs/${(await postFile(route(), chooser.files[0], request(), signal)).id}`;
    });
  }

  const form = h(
    'form',
    { onchange, onsubmit },
    field('Make', goal),
    field('Width', width),
    field('Symbol', symbol),
    field('Zone of its times', zone),
    field('Table', table),
    field('Other fields, as JSON', more),
    start,
  );
  return [heading('Upload'), h('div', { class: 'columns' }, stack(drop, remarks, reading), stack(card(null, form), dialect))];
}

/** Each correction sends the file again, so of a large one only the first lines go, if it is plain CSV. */
async function startOf(file) {
  if (file.size <= PREVIEW_BYTES) {
    return file;
  }
  const bytes = new Uint8Array(await file.slice(0, PREVIEW_BYTES).arrayBuffer());
  const head = new TextDecoder().decode(bytes.subarray(0, 1000));
  const isCsv = !/^\s*[[{]|\0/.test(head) && bytes.includes(10) && !bytes.includes(0);
  return isCsv ? new File([bytes.subarray(0, bytes.lastIndexOf(10) + 1)], file.name) : file;
}
