-- The webhooks that hear of a job's end, as a JSON list.
ALTER TABLE jobs ADD COLUMN notify TEXT;

-- One row for each notice and webhook. Times are microseconds since the epoch. No address or secret is stored.
CREATE TABLE deliveries (
    id              TEXT    NOT NULL,
    webhook         TEXT    NOT NULL,
    body            TEXT    NOT NULL,
    state           TEXT    NOT NULL,
    attempts        INTEGER NOT NULL,
    last_error      TEXT,
    created_at      BIGINT  NOT NULL,
    next_attempt_at BIGINT,
    ended_at        BIGINT,
    PRIMARY KEY (id, webhook)
);

CREATE INDEX deliveries_by_state ON deliveries (webhook, state, next_attempt_at);
CREATE INDEX deliveries_by_age ON deliveries (webhook, created_at);
