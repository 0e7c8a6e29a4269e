// The first rows of a result, a table or a file.

import { h } from './dom.js';
import { grid } from './grid.js';
import { card } from './parts.js';

/** @param reply has `rows`, and the `names` of their columns in order */
export function previewGrid({ rows, names }) {
  const columns = names.map((name) => ({
    title: name,
    kind: typeof rows[0][name] === 'number' ? 'number' : null,
    cell: (values) => (values[name] === null ? h('span', { class: 'quiet' }, 'null') : String(values[name])),
  }));
  return grid(columns, rows, 'No rows.');
}

export const previewCard = (reply) => reply.rows.length > 0 && card('First rows', previewGrid(reply));
