// Shows the page that the address names, as in #/jobs or #/tables/NAME.

import { arrive, recall } from './address.js';
import { get, Problem } from './api.js';
import { replace } from './dom.js';
import { jobPage } from './job-page.js';
import { jobsPage } from './jobs-page.js';
import { failed } from './loader.js';
import { clearNotice } from './notices.js';
import { heading } from './parts.js';
import { scheduleFormPage } from './schedule-form.js';
import { schedulePage } from './schedule-page.js';
import { schedulesPage } from './schedules-page.js';
import { sqlPage } from './sql-page.js';
import { streamsPage } from './streams-page.js';
import { tablePage } from './table-page.js';
import { tablesPage } from './tables-page.js';
import { uploadPage } from './upload-page.js';

/** A page takes {about, name, signal} and resolves to its elements. The signal aborts when the reader leaves. */
const PAGES = {
  jobs: jobsPage,
  'jobs/': jobPage,
  upload: uploadPage,
  tables: tablesPage,
  'tables/': tablePage,
  schedules: schedulesPage,
  'schedules/': schedulePage,
  'schedules?new': scheduleFormPage,
  'schedules/?edit': scheduleFormPage,
  sql: sqlPage,
  streams: streamsPage,
};

const main = document.querySelector('main');
const links = new Map([...document.querySelectorAll('nav a')].map((link) => [link.hash.slice(2), link]));
let about;
let place = {};
let visit = new AbortController();

async function navigate() {
  visit.abort();
  visit = new AbortController();
  const { signal } = visit;
  // The page that is leaving must not write its state into the next one's address.
  main.inert = true;
  const content = await open(signal).catch((failure) => [heading('This page cannot be shown'), failed(failure, navigate)]);
  if (signal.aborted) {
    return;
  }
  clearNotice();
  main.inert = false;
  replace(main, content);
  links.forEach((link, section) => (link.ariaCurrent = section === place.section ? 'page' : null));
  const title = main.querySelector('h1');
  document.title = `${title.textContent} · Tickyard`;
  title.focus();
}

async function open(signal) {
  about ??= await get('/about', signal);
  const { section, name } = arrive(about.firstPage);
  const form = ['new', 'edit'].find((one) => recall(one) !== undefined);
  place = { section, key: section + (name ? '/' : '') + (form ? `?${form}` : '') };
  if (!Object.hasOwn(PAGES, place.key)) {
    throw new Problem(404, 'There is no page at this address.');
  }
  keepLink();
  document.getElementById('simulated').hidden = about.source !== 'simulator';
  return PAGES[place.key]({ about, name, signal });
}

/** A section's link leads back to its page as it was left. */
function keepLink() {
  if (links.has(place.key) && location.hash) {
    links.get(place.key).href = location.hash;
  }
}

addEventListener('remembered', keepLink);
addEventListener('hashchange', navigate);
navigate();
