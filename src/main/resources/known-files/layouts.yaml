# Files whose names alone do not tell how to read them as trades or bars. The first layout that fits is taken,
# unless the request's columns contradict it. A warning names it.
#
#   cells       for a file without a header: the shape of each column
#   has         else: columns, under any of their names in columns.yaml, with their shapes
#   lacks       columns that must not be there
#   columns     for a column of ours, its number or its name in the file; "" leaves it out
#   priceScale  as in a request's dialect
#   refusal     why it holds no trades or bars
#
# A column has a shape if most of its first values match; "any" fits every column, and "none" one without values.
# Bars must also lie between their lows and their highs.

shapes:
  whole: '\d+'
  number: '-?\d*\.?\d+(?:[eE][-+]?\d+)?'
  zero: '0(?:\.0*)?'
  billionths: '-?\d{7,}'
  seconds: '1\d{9}'
  epoch: '1\d{12}(?:\d{3})?'
  truth: '(?i)true|false'
  side: '(?i)buy|sell'
  day: '\d{4}[-./]\d\d[-./]\d\d'
  clock: '\d\d:\d\d(?::\d\d)?'
  ticker: '[A-Z0-9]*[A-Z][-A-Z0-9_/]*'
  order: '[ACFMNR]'

layouts:
  - name: Binance's trades
    cells: [whole, number, number, number, epoch, truth, truth]
    columns: {id: 1, price: 2, size: 3, time: 5}
  - name: Binance's trades of futures
    cells: [whole, number, number, number, epoch, truth]
    columns: {id: 1, price: 2, size: 3, time: 5}
  - name: Binance's aggregate trades
    cells: [whole, number, number, whole, whole, epoch, truth, truth]
    columns: {id: 1, price: 2, size: 3, time: 6}
  - name: Binance's aggregate trades of futures
    cells: [whole, number, number, whole, whole, epoch, truth]
    columns: {id: 1, price: 2, size: 3, time: 6}
  - name: Binance's bars
    cells: [epoch, number, number, number, number, number, epoch, number, whole, number, number, any]
    columns: {time: 1, open: 2, high: 3, low: 4, close: 5, volume: 6, trade_count: 9}
  - name: ccxt's bars
    cells: [epoch, number, number, number, number, number]
    columns: {time: 1, open: 2, high: 3, low: 4, close: 5, volume: 6}
  - name: ccxt's trades
    cells: [epoch, any, any, side, number, number, number]
    columns: {time: 1, id: 2, price: 5, size: 6}
  - name: Coinbase's bars
    cells: [seconds, number, number, number, number, number]
    columns: {time: 1, low: 2, high: 3, open: 4, close: 5, volume: 6}
  - name: MetaTrader 4's bars
    cells: [day, clock, number, number, number, number, whole]
    columns: {date: 1, time: 2, open: 3, high: 4, low: 5, close: 6, volume: 7}

  - name: Binance's stream of trades
    has: {T: epoch, t: whole, s: ticker, p: number, q: number}
    lacks: [f]
    columns: {time: T, symbol: s, size: q, id: t, update: ""}
  - name: Binance's stream of aggregate trades
    has: {T: epoch, a: whole, s: ticker, p: number, q: number}
    columns: {time: T, symbol: s, size: q, id: a}
  - name: Bybit's stream of trades
    has: {T: epoch, s: ticker, S: side, p: number, v: number}
    columns: {time: T, symbol: s, size: v}
  - name: Databento's order book
    has: {rtype: any, publisher_id: any, action: order}
    refusal: most of its records are orders. Ask Databento for the schema trades, tbbo or ohlcv
  - name: Databento's trades, with prices in billionths
    has: {ts_recv: any, ts_in_delta: any, price: billionths}
    priceScale: 1000000000
  - name: Databento's bars, with prices in billionths
    has: {ts_event: any, publisher_id: any, close: billionths}
    priceScale: 1000000000
  - name: MetaTrader 5's quotes, whose bids stand for prices
    has: {bid: any, ask: any, flags: any, last: none}
    columns: {price: bid, size: ""}
  - name: MetaTrader 5's bars, whose counts of ticks stand for volumes
    has: {tickvol: any, spread: any, vol: zero}
    columns: {volume: tickvol}
