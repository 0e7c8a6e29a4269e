// Saves a file from the API.

import { send } from './api.js';
import { h } from './dom.js';
import { bytes } from './format.js';
import { currentKey } from './key.js';
import { action } from './parts.js';

const FORMATS = { parquet: 'Parquet', arrow: 'Arrow', feather: 'Feather', csv: 'CSV', jsonl: 'JSON Lines' };

/** What a browser can be trusted to hold. */
const MOST_BYTES = 2e9;

export const formatLinks = (path, query) =>
  Object.entries(FORMATS).map(([format, label]) => downloadLink(label, `${path}?${new URLSearchParams({ ...query, format })}`));

/** A plain link, which streams to disk. A link cannot send a key, so with one the page fetches the file itself. */
export function downloadLink(label, path, name) {
  if (!currentKey()) {
    return h('a', { class: 'button', href: path, download: true, 'aria-label': name }, label);
  }
  async function fetchAndSave(button) {
    try {
      await save(await send(path), (received) => (button.textContent = `${label}: ${bytes(received)}`));
    } finally {
      button.textContent = label;
    }
  }
  // The value keeps `update` from taking this for the button of another file.
  return Object.assign(action(label, fetchAndSave, name), { value: path });
}

/** Nothing is saved unless all of it arrived. */
async function save(response, onProgress) {
  const announced = Number(response.headers.get('Content-Length'));
  let received = 0;
  let failure = 'The download broke off, so nothing was saved. Try again, or use the curl command.';
  const counter = new TransformStream({
    transform(chunk, stream) {
      received += chunk.length;
      if (Math.max(announced, received) > MOST_BYTES) {
        failure = `With an API key, the page can save up to ${bytes(MOST_BYTES)}. Use the curl command for this file.`;
        throw new RangeError(failure);
      }
      onProgress(received);
      stream.enqueue(chunk);
    },
  });
  const whole = new Response(response.body.pipeThrough(counter), {
    // With any text type, a browser may change the file's extension.
    headers: { 'Content-Type': 'application/octet-stream' },
  });
  const url = URL.createObjectURL(await whole.blob().catch(() => Promise.reject(new Error(failure))));
  const name = /filename="([^"]+)"/.exec(response.headers.get('Content-Disposition'))?.[1];
  h('a', { href: url, download: name ?? true }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
