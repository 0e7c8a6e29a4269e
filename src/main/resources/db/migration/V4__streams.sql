-- Times are microseconds since the epoch; the text columns from request to error hold JSON. The source's thread
-- writes bookmark, and the flattening writes ledger.
CREATE TABLE streams (
    id          TEXT PRIMARY KEY,
    state       TEXT   NOT NULL,
    request     TEXT   NOT NULL,
    origin      TEXT   NOT NULL,
    bookmark    TEXT,
    ledger      TEXT   NOT NULL,
    warnings    TEXT   NOT NULL,
    error       TEXT,
    created_at  BIGINT NOT NULL,
    finished_at BIGINT
);
