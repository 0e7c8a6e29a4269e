// Fetches trades with Alpaca's own SDK, and prints the rows and seconds as JSON.
// Arguments: simulator URL, key id, secret, symbols, start, end, concurrency.
import { Alpaca } from "@alpacahq/alpaca-trade-api";

const [simulator, keyId, secret, symbols, start, end, concurrency] = process.argv.slice(2);
const alpaca = new Alpaca({
  keyId,
  secret,
  rateLimit: false,
  fetchApi: (url, init) => {
    const { pathname, search } = new URL(url);
    return fetch(simulator + pathname + search, init);
  },
});

const began = performance.now();
const trades = await alpaca.marketData.getStockTrades(
  { symbols: symbols.split(","), start: new Date(start), end: new Date(end), limit: 10000 },
  { concurrency: Number(concurrency) },
);
const seconds = (performance.now() - began) / 1000;
const rows = Object.values(trades).reduce((sum, list) => sum + list.length, 0);
console.log(JSON.stringify({ rows, seconds }));
