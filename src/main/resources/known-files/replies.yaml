# A JSON object is a reply, whose list holds the rows, if it has only these keys. Any other object is one row.

rows: [trades, bars, quotes, results, candles]
symbol: [symbol, ticker]
others:
  - next_page_token # Alpaca
  - currency
  - status # Polygon
  - request_id
  - next_url
  - adjusted
  - count
  - queryCount
  - resultsCount
  - best_bid # Coinbase
  - best_ask
