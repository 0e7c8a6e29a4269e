// A file on its way in: how it is read, corrections to that, and the job.

import { go, recall, remember } from './address.js';
import { postFile, Problem } from './api.js';
import { h, update } from './dom.js';
import { loader } from './loader.js';
import { action, card, heading, note, notes, row, stack, submitForm } from './parts.js';
import { previewCard } from './preview.js';
import { columnsCard, dialectCard, isColumn } from './upload-preview.js';
import { uploadFields } from './upload-request.js';

const PREVIEW_BYTES = 16 << 20;

/** The fields of a dialect that find a file's columns, whatever those mean. */
const LAYOUT = ['encoding', 'delimiter', 'decimalMark', 'headerLine', 'headerRows'];

/** No address can hold a file, so the last one waits here for the reader to come back. */
let lastFile;

const identityOf = ({ name, size, lastModified }) => [name, size, lastModified].join();

export async function uploadPage({ signal }) {
  const chooser = h('input', { type: 'file', onchange: chosen });
  const drop = h('label', { class: 'drop', ondragover, ondragleave, ondrop }, 'File: drop one here, or choose it', chooser);
  const fields = uploadFields();
  const reading = loader(look, signal);
  const dialect = stack();
  const form = submitForm('Run', run, fields.element);

  async function look(turn) {
    update(dialect);
    if (!chooser.files[0]) {
      return null;
    }
    const { path, body } = fields.request();
    const file = await startOf(chooser.files[0]);
    const { preview, said } = await postFile(`${path}?dryRun=true`, file, body, turn).then(
      (read) => ({ preview: read, said: notes(read) }),
      async (failure) => ({ said: refusalOf(failure, file), preview: await columnsOnly(file, body, turn) }),
    );
    turn.throwIfAborted();
    update(dialect, preview && dialectCard(preview));
    return [
      h('div', { class: 'stack', role: 'status' }, said),
      preview && [columnsCard(preview, fields.goal(), fields.corrections(), correct), previewCard(preview)],
    ];
  }

  function refusalOf(failure, file) {
    if (!(failure instanceof Problem) || failure.mayPass) {
      throw failure;
    }
    const { suggestion } = failure;
    const blanks = suggestion ? fields.blanksIn(suggestion, file).map((control) => control.name) : [];
    function follow() {
      fields.follow(suggestion, file);
      reading.load();
    }
    const hint = blanks.length > 0 && `Only you can tell its ${blanks.join(' and ')}: type that into the form.`;
    return [note('bad', failure), suggestion && row(action('Try that', follow), hint)];
  }

  function correct(columns) {
    fields.correct(columns);
    form.clear();
    reading.load();
  }

  function chosen() {
    lastFile = chooser.files[0];
    if (lastFile) {
      if (recall('file') && recall('file') !== identityOf(lastFile)) {
        fields.forgetFile();
      }
      remember({ file: identityOf(lastFile) });
    }
    form.clear();
    reading.load();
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
    chosen();
  }

  async function run() {
    if (!chooser.files[0]) {
      throw new Error('Choose a file first.');
    }
    const { path, body } = fields.request();
    go(`#/jobs/${(await postFile(path, chooser.files[0], body, signal)).id}`);
  }

  if (lastFile && recall('file') === identityOf(lastFile)) {
    const kept = new DataTransfer();
    kept.items.add(lastFile);
    chooser.files = kept.files;
    reading.load();
  }
  form.addEventListener('change', reading.load);
  return [heading('Upload'), h('div', { class: 'columns' }, stack(drop, reading.element), stack(card(null, form), dialect))];
}

/** A file that is not understood still has columns to give roles to. */
async function columnsOnly(file, { dialect = {}, columns = {} }, signal) {
  const layout = Object.fromEntries(Object.entries(dialect).filter(([name]) => LAYOUT.includes(name)));
  const plain = await postFile('/jobs/import?dryRun=true', file, { dialect: layout }, signal).catch(() => null);
  const roleOf = (column, index) => Object.keys(columns).find((role) => isColumn(columns[role], column, index));
  return plain && { ...plain, columns: plain.columns.map((one, index) => ({ ...one, role: roleOf(one, index) })) };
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
