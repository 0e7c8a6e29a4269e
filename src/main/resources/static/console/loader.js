// A part of a page that loads by itself, and fails by itself.

import { Problem } from './api.js';
import { replace, update } from './dom.js';
import { action, note, row, stack } from './parts.js';

const mayPass = (failure) => !(failure instanceof Problem) || failure.mayPass;

/** The reason, and a way to try again where that could help. */
export const failed = (failure, retry) => [note('bad', failure), mayPass(failure) && row(action('Try again', retry))];

/**
 * An element with what `read(signal)` resolves to, or with why it did not. Its signal aborts when a later read begins.
 *
 * `load()` reads anew. `refresh(version)` is for a page that polls: it disturbs no read that is going, does nothing if
 * that version is shown, and leaves alone what still looks the same.
 */
export function loader(read, signal, element = stack()) {
  let latest = new AbortController();
  let going = false;
  let shown;

  async function run(show) {
    latest.abort();
    latest = new AbortController();
    const turn = AbortSignal.any([signal, latest.signal].filter(Boolean));
    going = true;
    const content = await read(turn).catch((failure) => {
      shown = mayPass(failure) && !turn.aborted ? undefined : shown;
      return failed(failure, load);
    });
    if (!turn.aborted) {
      going = false;
      element.ariaBusy = 'false';
      show(element, content);
    }
  }

  function load() {
    element.ariaBusy = 'true';
    return run(replace);
  }

  async function refresh(version) {
    if (!going && (version === undefined || version !== shown)) {
      shown = version;
      await run(update);
    }
  }

  return { element, load, refresh };
}

/** The element of a part that is read once. */
export function loaded(read, signal) {
  const part = loader(read, signal);
  part.load();
  return part.element;
}
