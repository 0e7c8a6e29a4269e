// Shows the page that the address names, as in #/jobs or #/tables/NAME.

import { get } from './api.js';
import { update } from './dom.js';
import { jobPage } from './job-page.js';
import { jobsPage } from './jobs-page.js';
import { clearNotices } from './notices.js';
import { action, heading, note, row } from './parts.js';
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

/** Names go into the API's paths, so they may hold nothing that means something there. */
const ADDRESS = /^#\/(jobs|upload|tables|schedules|sql|streams)(?:\/(\w[\w.-]*))?(\?new|\?edit)?$/;

const main = document.querySelector('main');
let about;
let visit = new AbortController();

async function navigate() {
  visit.abort();
  visit = new AbortController();
  const { signal } = visit;
  const content = await open(signal).catch((failure) => [
    heading('This page cannot be shown'),
    note('bad', failure),
    row(action('Try again', navigate)),
  ]);
  if (signal.aborted) {
    return;
  }
  clearNotices();
  main.replaceChildren();
  update(main, content);
  for (const link of document.querySelectorAll('nav a')) {
    link.ariaCurrent = link.hash === `#/${place().section}` ? 'page' : null;
  }
  const title = main.querySelector('h1');
  document.title = `${title.textContent} · Tickyard`;
  title.focus();
}

function place() {
  const [, section, name, form = ''] = ADDRESS.exec(location.hash || `#/${about?.firstPage}`) ?? [];
  return { section, name, page: PAGES[section + (name ? '/' : '') + form] };
}

async function open(signal) {
  about ??= await get('/about', signal);
  const { page, name } = place();
  if (!page) {
    throw new Error('There is no page at this address.');
  }
  document.getElementById('simulated').hidden = about.source !== 'simulator';
  return page({ about, name, signal });
}

addEventListener('hashchange', navigate);
navigate();
