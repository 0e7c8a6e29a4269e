# The names that files have for our columns, best first. Our own name beats them all.
# Case and punctuation do not count, but a single letter is a key of JSON, whose case does.
# Names on one item, with commas between them, have an equal claim: a file with two of them is refused.

symbol:
  - S, ticker, sym, secid, seccode, instrument, security, pair
  - sym_root # TAQ
  - product_id # Coinbase
  - instrument_name
  - inst_id
  - symbol_id
  - ticker_symbol
  - trading_symbol
  - trading_pair
  - тикер
symbol_suffix: [sym_suffix] # TAQ

# The time of the event comes before the time at which someone received it.
time:
  - t
  - moment
  - timestamp
  - datetime
  - trade_time
  - ts
  - time_ns
  - time_m # TAQ
  - transact_time # Binance
  - sip_timestamp # Polygon, whose own bars go by it
  - participant_timestamp
  - ts_event # Databento
  - trade_timestamp
  - time_exchange
  - event_time
  - open_time # Binance's bars
  - window_start # Polygon's bars
  - start # Coinbase's bars
  - begin # The Moscow Exchange's bars
  - время
  - czas
  - ts_recv # Databento
  - local_timestamp # Tardis
  - systime # The Moscow Exchange
date: [trade_date, dtyyyymmdd, дата, data, datum, fecha]

price:
  - p, price_deal, trade_price, last, px
  - last_price
  - цена
  - zuletzt
  - último
size:
  - s, volume, vol, quantity, qty, trade_size
  - trade_volume # TAQ
  - amount # Tardis and ccxt
  - base_size
  - base_volume
  - last_size
  - shares
  - sz
  - q
  - количество
  - объём, объем
id:
  - i, id_deal, trade_id, deal_id, tradeno
  - agg_trade_id # Binance
  - trd_match_id # Bybit
  - exec_id
  - tr_seqnum # TAQ
conditions: [c, tr_scond, sale_condition]
exchange: [x]
tape: [z]
update: [u]
taker_side: [tks]

open: [o, open_price, otwarcie, откр, eröffn, apertura]
high: [h, high_price, najwyzszy, макс, hoch, máximo]
low: [l, low_price, najnizszy, мин, tief, mínimo]
close: [c, close/last, close_price, zamkniecie]
volume:
  - v, vol
  - base_volume
  - real_volume
  - wolumen
  - объём, объем
  - tickvol, tick_volume # MetaTrader
trade_count: [n, transactions, numtrades, number_of_trades, count]
vwap: [vw, waprice]
