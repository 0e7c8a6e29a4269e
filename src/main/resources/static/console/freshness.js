// How current a table is, and what keeps it so.

import { h } from './dom.js';
import { count, dataTime, plural } from './format.js';
import { action, card, facts, linksTo, row } from './parts.js';
import { datasetOf, draftSyncOf } from './schedule-draft.js';

export function lagOf({ freshness }) {
  const days = freshness?.tradingDaysBehind;
  if (!Number.isFinite(days)) {
    return null;
  }
  const [tone, text] = days > 0 ? ['warn', `${plural(days, 'trading day')} behind`] : ['good', 'Current'];
  return h('span', { class: `badge ${tone}` }, text);
}

export function freshnessCard(table, schedules, about) {
  const { freshness, upkeep } = table;
  const keepers = schedules.filter((schedule) => schedule.tables?.includes(table.name)).map(({ name }) => name);
  const dataset = datasetOf(table, about);
  return card(
    'Freshness and upkeep',
    facts({
      'Complete until (UTC)': freshness?.completeUntil && dataTime(freshness.completeUntil),
      'Symbols behind': freshness?.symbolsBehind > 0 && count(freshness.symbolsBehind),
      Schedules: keepers.length > 0 ? linksTo('schedules', keepers) : 'None',
      Upkeep: upkeep && (upkeep.enabled ? 'Runs by itself' : 'Off'),
      'Snapshots kept for': upkeep && (upkeep.retention ?? 'Any time'),
      'Most snapshots': upkeep?.maxSnapshots && count(upkeep.maxSnapshots),
    }),
    dataset && row(action('Keep this current', () => draftSyncOf(table, dataset))),
  );
}
