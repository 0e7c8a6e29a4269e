// The fields of an extraction, and the request that they stand for.

import { h, update } from './dom.js';
import { capitalized } from './format.js';
import { field, optionsOf, select, textInput as text } from './parts.js';

const SAMPLE_SYMBOLS = { stocks: 'AAPL, MSFT', options: 'AAPL240308C00172500', crypto: 'BTC/USD' };

const UNIVERSES = {
  stocks: [['active', 'All active stocks'], ['all', 'All stocks, the dead ones too'], ['inactive', 'Inactive stocks']],
  options: [['all', 'The chains of these stocks']],
  crypto: [['active', 'All active pairs'], ['all', 'All pairs']],
};
const UNIVERSE_FIELDS = {
  stocks: ['exchanges', 'attributes'],
  options: ['symbols', 'type', 'strikeFrom', 'strikeTo', 'expirationFrom', 'expirationTo'],
  crypto: [],
};

const named = (values) => [...new Set(values)].map((value) => [value, capitalized(value)]);

/** A choice whose first option is the service's default, which the request then leaves out. */
const optional = (name, first, ...others) => select(name, [['', first], ...others]);

/** The service checks the values. Which parameters a dataset has comes from it too. */
export function extractionFields(datasets) {
  const type = select('type', named(datasets.map((dataset) => dataset.type)));
  const assetClass = select('assetClass', []);
  const symbols = h('textarea', { name: 'symbols', rows: 2, spellcheck: 'false' }, SAMPLE_SYMBOLS.stocks);
  const universe = select('universe', []);
  const start = text('start', { value: '2024-03-04', placeholder: '2024-03-04 09:30, or -30d' });
  const end = text('end', { value: '2024-03-08', placeholder: 'Now' });
  const parameters = {
    timeframe: field('Timeframe', text('timeframe', { value: '5Min', placeholder: '1Min, 1Hour, 1Day' })),
    adjustment: field('Adjustment', optional('adjustment', 'raw', 'split', 'dividend', 'spin-off', 'all')),
    feed: field('Feed', optional('feed', 'sip', 'iex', 'otc', 'boats')),
    currency: field('Currency', text('currency', { placeholder: 'USD' })),
    asof: field('Symbols as of', text('asof', { placeholder: 'Today' })),
    location: field('Location', optional('location', 'us', 'us-1', 'us-2', 'eu-1', 'bs-1')),
    types: field('Types', text('types', { placeholder: 'All, or: dividend, split' })),
    cusips: field('CUSIPs', text('cusips', { placeholder: 'All' })),
    region: field('Region', optional('region', 'us', 'non_us', 'all')),
    dataQuality: field('Data quality', optional('dataQuality', 'complete', 'all')),
    includeContent: field('With the text', optional('includeContent', 'true', 'false')),
    status: field('Status', optional('status', 'all', 'active', 'inactive')),
    exchanges: field('Exchanges', text('exchanges', { placeholder: 'NYSE, NASDAQ' })),
    attributes: field('Attributes', text('attributes', { placeholder: 'has_options' })),
    type: field('Calls or puts', select('side', [['', 'both'], 'call', 'put'])),
    strikeFrom: field('Lowest strike', text('strikeFrom')),
    strikeTo: field('Highest strike', text('strikeTo')),
  };
  const expiries = {
    expirationFrom: field('First expiry', text('expirationFrom', { placeholder: 'From the start' })),
    expirationTo: field('Last expiry', text('expirationTo', { placeholder: 'Any' })),
  };
  const selectors = {
    symbols: field('Symbols', symbols, 'wide'),
    start: field('Start', start),
    end: field('End, inclusive', end),
  };
  const universeField = field('Universe', universe);
  const all = { ...selectors, ...parameters, ...expiries };
  const output = select('output', [
    ['parquet', 'Parquet'],
    ['arrow', 'Arrow'],
    ['feather', 'Feather'],
    ['csv', 'CSV'],
    ['jsonl', 'JSON Lines'],
    ['table', 'Iceberg table'],
  ]);
  const table = text('table', { value: 'market_data' });
  const mode = select('mode', ['sync', 'errorIfExists', 'append', 'overwrite', 'ignore']);
  const tableFields = [field('Table', table), field('Mode', mode)];
  const element = h(
    'div',
    { class: 'fields', oninput: arrange, onchange: arrange },
    field('Data', type),
    field('Asset class', assetClass),
    universeField,
    Object.values(all),
    field('Output', output),
    tableFields,
  );

  /** Shows what the chosen dataset and output have. Symbols that someone typed are never replaced. */
  function arrange() {
    const offered = datasets.filter((dataset) => dataset.type === type.value);
    const chosen = offered.find((dataset) => dataset.assetClass === assetClass.value) ?? offered[0];
    update(assetClass, optionsOf(named(offered.map((dataset) => dataset.assetClass))));
    assetClass.value = chosen.assetClass;
    const universes = chosen.selectors.includes('universe') ? UNIVERSES[chosen.assetClass] : [];
    const status = universes.some(([value]) => value === universe.value) ? universe.value : '';
    update(universe, optionsOf([['', 'Only the symbols given'], ...universes]));
    universe.value = status;
    universeField.hidden = universes.length === 0;
    const ofUnderlyings = chosen.type === 'option-contracts' || (status && chosen.assetClass === 'options');
    if (!symbols.dataset.typed) {
      symbols.value = chosen.type === 'assets' ? '' : ofUnderlyings ? 'SPY' : SAMPLE_SYMBOLS[chosen.assetClass];
    }
    const own = [...chosen.parameters, ...chosen.selectors.filter((name) => !status || name !== 'symbols')];
    Object.entries(all).forEach(([name, label]) => (label.hidden = ![...own, ...ofUniverse()].includes(name)));
    tableFields.forEach((label) => (label.hidden = output.value !== 'table'));
  }

  const ofUniverse = () => (universe.value ? UNIVERSE_FIELDS[assetClass.value] : []);

  function request() {
    const filled = Object.entries(all)
      .map(([name, label]) => [name, !label.hidden && label.control.value.trim()])
      .filter(([, value]) => value);
    const given = [['assetClass', assetClass.value], ...filled.filter(([name]) => !ofUniverse().includes(name))];
    if (universe.value) {
      const filters = filled
        .filter(([name]) => ofUniverse().includes(name))
        .map(([name, value]) => [name === 'symbols' ? 'underlyings' : name, value]);
      given.push(['universe', { status: universe.value, ...Object.fromEntries(filters) }]);
    }
    const toTable = output.value === 'table';
    const target = toTable ? { table: table.value.trim(), mode: mode.value } : { format: output.value };
    return { type: type.value, path: `/jobs/${type.value}`, body: { ...Object.fromEntries(given), output: target } };
  }

  symbols.addEventListener('input', () => (symbols.dataset.typed = 'yes'));
  arrange();
  return { element, request };
}
