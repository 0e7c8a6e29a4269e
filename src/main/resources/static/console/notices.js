// Tells of the latest failure that has no place of its own on the page.

import { h, update } from './dom.js';

const area = document.getElementById('notices');

/** Shows a message until the reader does something else, or the service answers again. */
export function notify(message) {
  const dismiss = h('button', { type: 'button', onclick: clearNotice }, 'Dismiss');
  update(area, h('div', { class: 'note bad' }, h('p', {}, message), dismiss));
}

export function clearNotice() {
  area.replaceChildren();
}

['input', 'drop'].forEach((type) => addEventListener(type, clearNotice, { capture: true }));
