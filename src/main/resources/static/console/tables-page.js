// The list of Iceberg tables.

import { h } from './dom.js';
import { bytes, count, localTime } from './format.js';
import { lagOf } from './freshness.js';
import { liveGrid } from './grid.js';
import { card, heading, note, row, simulatedMark } from './parts.js';
import { watch } from './watch.js';

const ifReadable = (cell) => (table) => !table.error && cell(table);

export async function tablesPage({ signal }) {
  const grid = liveGrid(
    [
      { title: 'Table', cell: nameOf },
      { title: 'Holds', kind: 'prose', cell: (table) => (table.error ? reasonOf(table) : contentOf(table)) },
      { title: 'Freshness', cell: lagOf },
      { title: 'Rows', kind: 'number', cell: ifReadable((table) => count(table.rows)) },
      { title: 'Size', kind: 'number', cell: ifReadable((table) => bytes(table.bytes)) },
      { title: 'Updated', kind: 'number', cell: ifReadable((table) => localTime(table.updatedAt)) },
    ],
    (table) => table.name,
    'No tables yet. To make one, start an extraction with the output "Iceberg table".',
  );
  function show({ tables }) {
    grid.show(tables);
    return 10;
  }
  await watch(() => '/tables', show, signal).ready;
  return [heading('Tables'), card(null, grid.element)];
}

const nameOf = ({ name, metadata }) => row(h('a', { href: `#/tables/${name}` }, name), simulatedMark(metadata?.source));

const reasonOf = ({ error }) => note('bad', { message: error });

function contentOf({ metadata: { dataset, timeframe, feed, location, adjustment } }) {
  return [dataset?.replaceAll('_', ' '), timeframe, feed, location, adjustment].filter(Boolean).join(' · ');
}
