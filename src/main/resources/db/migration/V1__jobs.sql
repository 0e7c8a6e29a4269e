-- The same SQL runs on SQLite and PostgreSQL. Times are microseconds since the epoch; the text columns from
-- request to error hold JSON.
CREATE TABLE jobs (
    id              TEXT PRIMARY KEY,
    type            TEXT    NOT NULL,
    state           TEXT    NOT NULL,
    source          TEXT    NOT NULL,
    small           BOOLEAN NOT NULL,
    request         TEXT    NOT NULL,
    progress        TEXT    NOT NULL,
    result          TEXT,
    warnings        TEXT    NOT NULL,
    error           TEXT,
    created_at      BIGINT  NOT NULL UNIQUE,
    started_at      BIGINT,
    finished_at     BIGINT,
    expires_at      BIGINT,
    idempotency_key TEXT UNIQUE,
    fingerprint     TEXT
);

CREATE INDEX jobs_by_state ON jobs (state, created_at);
