// Keeps a page up to date by polling. EventSource cannot send a key, and a browser allows few open streams.

import { get } from './api.js';
import { clearNotice, notify } from './notices.js';

/**
 * Shows a resource again and again until the signal aborts. It rests while the tab is hidden, and rides out a restart
 * of the service.
 *
 * @param path gives the resource's path at the time
 * @param show takes the resource, and returns the seconds until the next look
 * @returns {{ready: Promise, refresh: Function}} `ready` settles with the first look; `refresh` looks at once
 */
export function watch(path, show, signal) {
  let timer;
  let latest = 0;
  let failing = false;

  async function look() {
    const turn = ++latest;
    clearTimeout(timer);
    const resource = await get(path(), signal);
    if (turn === latest && !signal.aborted) {
      lookIn(await show(resource));
      if (failing) {
        clearNotice();
      }
      failing = false;
    }
  }

  function lookIn(seconds) {
    clearTimeout(timer);
    if (Number.isFinite(seconds) && !signal.aborted) {
      timer = setTimeout(() => document.hidden || refresh(), seconds * 1000);
    }
  }

  async function refresh() {
    try {
      await look();
    } catch (failure) {
      if (!signal.aborted) {
        failing = true;
        notify(`${failure.message} This page is out of date; trying again.`);
        lookIn(failure.mayPass ? 2 : 5);
      }
    }
  }

  document.addEventListener('visibilitychange', () => document.hidden || refresh(), { signal });
  signal.addEventListener('abort', () => clearTimeout(timer));
  return { ready: look(), refresh };
}
