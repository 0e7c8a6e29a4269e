-- The entry is JSON: a security's ids and its tenures of tickers, in days since the epoch.
CREATE TABLE securities (
    id    TEXT PRIMARY KEY,
    entry TEXT NOT NULL
);

-- The days on which the holders of a ticker are known for good, as JSON.
CREATE TABLE tickers (
    symbol  TEXT PRIMARY KEY,
    settled TEXT NOT NULL
);
