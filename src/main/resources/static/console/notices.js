// Tells of failures that have no place of their own on the page.

import { h } from './dom.js';

const area = document.getElementById('notices');

/** Shows a message until it is dismissed. Returns its element. */
export function notify(message) {
  const dismiss = h('button', { type: 'button', onclick: () => notice.remove() }, 'Dismiss');
  const notice = h('div', { class: 'note bad' }, h('p', {}, message), dismiss);
  area.append(notice);
  return notice;
}

export const clearNotices = () => area.replaceChildren();
