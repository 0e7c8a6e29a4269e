// Tables of data. A column is {title, cell(item), kind}; its kind is number, prose, grow or action.

import { recall, remember } from './address.js';
import { h, update } from './dom.js';
import { count } from './format.js';
import { loader } from './loader.js';
import { action, row, stack } from './parts.js';

export const MOST_ROWS = 100;

/** A table whose `show(items)` changes only the cells that differ. Items keep their order from call to call. */
export function liveGrid(columns, keyOf, whenEmpty) {
  const body = h('tbody');
  const titles = columns.map(({ title, kind }) => h('th', { scope: 'col', class: kind }, title));
  const table = h('div', { class: 'scroll' }, h('table', {}, h('thead', {}, h('tr', {}, titles)), body));
  const empty = h('div', { class: 'stack quiet' }, whenEmpty);
  const rows = new Map();

  function show(items) {
    const keys = new Set(items.map(keyOf));
    for (const [key, line] of rows) {
      if (!keys.has(key)) {
        line.remove();
        rows.delete(key);
      }
    }
    items.forEach((item, index) => {
      const key = keyOf(item, index);
      const line = rows.get(key) ?? h('tr', {}, columns.map(({ kind, title }) => h('td', { class: kind, 'data-title': title })));
      rows.set(key, line);
      columns.forEach(({ cell }, place) => update(line.cells[place], cell(item)));
      if (body.rows[index] !== line) {
        body.insertBefore(line, body.rows[index] ?? null);
      }
    });
    table.hidden = items.length === 0;
    empty.hidden = items.length > 0;
  }

  return { element: h('div', {}, table, empty), show };
}

export function grid(columns, items, whenEmpty) {
  const { element, show } = liveGrid(columns, (item, index) => index, whenEmpty);
  show(items);
  return element;
}

/** For a list that may have thousands of items: the first hundred, and a search by name for the others. */
export function searchableGrid(columns, items, nameOf, whenEmpty) {
  if (items.length <= MOST_ROWS) {
    return grid(columns, items, whenEmpty);
  }
  const { element, show } = liveGrid(columns, nameOf, 'Nothing matches.');
  const tally = h('span', { role: 'status' });
  const search = h('input', { type: 'search', oninput: narrow });

  function narrow() {
    const wanted = search.value.trim().toUpperCase();
    const found = items.filter((item) => nameOf(item).toUpperCase().includes(wanted));
    show(found.slice(0, MOST_ROWS));
    tally.textContent = `${count(Math.min(found.length, MOST_ROWS))} of ${count(items.length)} shown`;
  }

  narrow();
  return stack(h('label', { class: 'inline' }, 'Find', search, tally), element);
}

/**
 * For symbols that the service pages: its first page, a search by their beginnings, and more on request.
 *
 * @param read takes `{prefix, pageToken}`, and resolves to a page
 * @param filter makes a picker for the read, which calls the `reload` that it is given
 */
export function pagedGrid(columns, first, total, read, whenEmpty, filter = () => null) {
  if (!first.nextPageToken) {
    return grid(columns, first.symbols, whenEmpty);
  }
  const { element, show } = liveGrid(columns, (line) => line.symbol, 'Nothing matches.');
  const tally = h('span', { role: 'status' });
  const next = loader(readNext);
  const more = action('More', next.load);
  const search = h('input', { type: 'search', name: 'find', value: recall('find'), oninput: reload });
  const choice = filter(reload);
  let shown;

  function reload() {
    remember({ find: search.value || null });
    take({ symbols: [], nextPageToken: '' });
    next.load();
  }

  async function readNext(turn) {
    const chosen = choice && { [choice.control.name]: choice.control.value };
    const page = await read({ ...chosen, prefix: search.value.trim(), pageToken: shown.nextPageToken });
    turn.throwIfAborted();
    take({ ...page, symbols: [...shown.symbols, ...page.symbols] });
  }

  function take(page) {
    shown = page;
    show(page.symbols);
    element.hidden = page.nextPageToken === '';
    more.hidden = !page.nextPageToken;
    tally.textContent = `${count(page.symbols.length)} of ${count(total)} shown`;
  }

  take(first);
  if (search.value || choice?.control.value) {
    reload();
  }
  return stack(row(h('label', { class: 'inline' }, 'Find', search, tally), choice), element, next.element, row(more));
}
