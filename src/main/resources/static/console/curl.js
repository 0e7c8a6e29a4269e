// Writes a request as a command for a POSIX shell.

import { h } from './dom.js';
import { currentKey } from './key.js';
import { action, spread } from './parts.js';

const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/** The key is left to a variable: commands end up in chats and screenshots. */
function curl(start, path, ...options) {
  const key = currentKey() ? ['-H "Authorization: Bearer $TICKYARD_KEY"'] : [];
  return [`${start} ${quoted(location.origin + path)}`, ...key, ...options].join(' \\\n  ');
}

function fieldPerLine(body) {
  const fields = Object.entries(body).map(([name, value]) => `"${name}": ${JSON.stringify(value)}`);
  return `{${fields.join(',\n       ')}}`;
}

const withBody = (start) => (path, body, conditions) => {
  const headers = Object.entries({ 'Content-Type': 'application/json', ...conditions });
  const options = headers.map(([name, value]) => `-H ${quoted(`${name}: ${value}`)}`);
  return curl(start, path, ...options, `-d ${quoted(fieldPerLine(body))}`);
};

export const curlPost = withBody('curl');

export const curlPut = withBody('curl -X PUT');

export const curlDownload = (path) => curl('curl -fOJ', path);

/** A command to read or copy. */
export function command(text) {
  const line = h('pre', {}, text);
  const copy = action('Copy', async (button) => {
    getSelection().selectAllChildren(line);
    // Only pages on HTTPS or localhost have a clipboard. Elsewhere the selection must do.
    await navigator.clipboard?.writeText(line.textContent);
    button.textContent = navigator.clipboard ? 'Copied' : 'Selected';
    setTimeout(() => (button.textContent = 'Copy'), 1500);
  });
  return h('div', { class: 'command' }, spread(h('small', {}, 'From a shell'), copy), line);
}
