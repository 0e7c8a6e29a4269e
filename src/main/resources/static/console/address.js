// The address names the page and holds its state, as in #/tables/daily?symbol=KO. A reload, Back and a link restore it.

/** Names go into the API's paths, so they may hold nothing that means something there. */
const ADDRESS = /^#\/(\w+)(?:\/(\w[\w.-]*))?(?:\?(.*))?$/;

/** Browsers ignore a page that changes its address at every key. */
const PAUSE_MILLIS = 100;

let shown = { hash: '', path: '', state: new URLSearchParams() };
let timer;

/** Reads the address of the page that is about to be shown. */
export function arrive(firstPage) {
  const hash = location.hash || `#/${firstPage}`;
  const [, section, name, query] = ADDRESS.exec(hash) ?? [];
  shown = { hash: location.hash, path: hash.split('?')[0], state: new URLSearchParams(query) };
  return { section, name };
}

/** A value of the page's state, or undefined. */
export const recall = (name) => shown.state.get(name) ?? undefined;

/** Changes the page's state, with no new step for Back. Null removes a value. */
export function remember(changes) {
  for (const [name, value] of Object.entries(changes)) {
    if (value === null) {
      shown.state.delete(name);
    } else {
      shown.state.set(name, value);
    }
  }
  timer ??= setTimeout(write, PAUSE_MILLIS);
}

function write() {
  const pending = timer;
  clearTimeout(timer);
  timer = undefined;
  if (pending && location.hash === shown.hash) {
    history.replaceState(null, '', addressOf(shown.path, shown.state));
    shown.hash = location.hash;
    dispatchEvent(new Event('remembered'));
  }
}

export const addressOf = (path, state) => [path, `${new URLSearchParams(state)}`].filter(Boolean).join('?');

export function go(address) {
  write();
  location.hash = address;
}

// The click may be on a link.
addEventListener('click', write, { capture: true });

/** Sets the named controls of an element as the address has them, and keeps there what the reader then changes. */
export function keptInAddress(element) {
  const controls = [...element.querySelectorAll('[name]')];
  // One by one, as if typed, since a choice may change what the next control offers.
  for (const control of controls.filter(({ name }) => shown.state.has(name))) {
    const value = recall(control.name);
    if (control.type === 'checkbox') {
      control.checked = value === 'true';
    } else if (!control.options || [...control.options].some((option) => option.value === value)) {
      control.value = value;
    }
    control.dispatchEvent(new Event('input', { bubbles: true }));
  }
  function keep({ target }) {
    const kept = controls.filter((control) => control === target || shown.state.has(control.name));
    remember(Object.fromEntries(kept.map((one) => [one.name, one.type === 'checkbox' ? one.checked : one.value])));
  }
  element.addEventListener('input', keep);
  element.addEventListener('change', keep);
  return element;
}
