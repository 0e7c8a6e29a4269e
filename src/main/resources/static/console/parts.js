// The small parts that pages share.

import { recall, remember } from './address.js';
import { h, update } from './dom.js';
import { capitalized } from './format.js';
import { clearNotice, notify } from './notices.js';

const TONES = {
  SUCCEEDED: 'good',
  COMPLETE: 'good',
  COMPLETED: 'good',
  RUNNING: 'busy',
  DELIVERED: 'good',
  EMPTY: 'warn',
  RETRYING: 'warn',
  PENDING: 'warn',
  FAILED: 'bad',
  OVERDUE: 'bad',
  ABANDONED: 'bad',
  REJECTED: 'bad',
};

export const toneOf = (state) => TONES[state.toUpperCase()] ?? 'idle';

export const badge = (state) => h('span', { class: `badge ${toneOf(state)}` }, capitalized(state));

/** The mark on whatever holds made-up rows. */
export const simulatedMark = (source) =>
  ['simulator', 'generator'].includes(source) && h('span', { class: 'badge simulated' }, 'Simulated');

/** The page's one main heading. The router moves the focus to it. */
export const heading = (...content) => h('h1', { tabindex: -1 }, content);

export const card = (title, ...content) => h('section', { class: 'card' }, title && h('h2', {}, title), content);

export const row = (...content) => h('div', { class: 'row' }, content);

export const spread = (...content) => h('div', { class: 'row spread' }, content);

export const stack = (...content) => h('div', { class: 'stack' }, content);

/** An error or a warning: anything with a message, and perhaps a code. */
export const note = (tone, { code, message }) =>
  h('p', { class: `note ${tone}` }, code && [h('code', {}, code), ' '], message);

/** The error and the warnings of a job or a stream. */
export const notes = ({ error, warnings }) => [error && note('bad', error), warnings.map((one) => note('warn', one))];

export const figures = (values) => definitions('figures', values);

export const facts = (values) => definitions('facts', values);

/** @param values an object, or a map where names may be numbers, which an object would move to the front */
function definitions(kind, values) {
  const given = (values instanceof Map ? [...values] : Object.entries(values)).filter(([, value]) => value || value === 0);
  return h('dl', { class: kind }, given.map(([name, value]) => h('div', {}, h('dt', {}, name), h('dd', {}, value))));
}

export const textInput = (name, attributes) =>
  h('input', { name, autocomplete: 'off', spellcheck: 'false', ...attributes });

export const select = (name, options) => h('select', { name }, optionsOf(options));

/** A control with its label above it. */
export const field = (label, control, kind) => h('label', { class: kind }, label, control);

/** Links to some things of one section, with commas. */
export const linksTo = (section, names) =>
  names.map((name, index) => [index > 0 && ', ', h('a', { href: `#/${section}/${name}` }, name)]);

/** A select with its label beside it, whose choice is kept in the address. An option is a value, or a value and a text. */
export function picker(label, name, options, onPick) {
  const control = select(name, options);
  control.selectedIndex = Math.max(0, [...control.options].findIndex((option) => option.value === recall(name)));
  control.onchange = () => {
    remember({ [name]: control.value || null });
    onPick();
  };
  return h('label', { class: 'inline' }, label, control);
}

export const optionsOf = (options) =>
  options
    .map((option) => (Array.isArray(option) ? option : [option, option]))
    .map(([value, text]) => h('option', { value }, text));

/** Runs a button's work, one at a time. The button is not `disabled` meanwhile, since that would drop the focus. */
async function press(button, work, onFailure) {
  if (button.ariaDisabled === 'true') {
    return;
  }
  button.ariaDisabled = 'true';
  clearNotice();
  try {
    await work();
  } catch (failure) {
    onFailure(failure);
  } finally {
    button.ariaDisabled = null;
  }
}

/** A button that does something. Its `name` tells a screen reader what it does that to. */
export function action(label, work, name) {
  const onclick = () => press(button, () => work(button), (failure) => notify(failure.message));
  const button = h('button', { type: 'button', 'aria-label': name, onclick }, label);
  return button;
}

/** A form with its main button. A failure stands above the button until the next change or try, or `form.clear()`. */
export function submitForm(label, work, ...content) {
  const mistake = h('div', { class: 'stack', role: 'alert' });
  const button = h('button', { class: 'primary' }, label);
  const clear = () => update(mistake);
  function onsubmit(event) {
    event.preventDefault();
    clear();
    press(button, work, (failure) => update(mistake, note('bad', failure)));
  }
  return Object.assign(h('form', { onsubmit, oninput: clear }, content, mistake, button), { clear });
}
