-- The definition is the body of a PUT, and the history all that has come of it. Both are JSON.
CREATE TABLE schedules (
    name       TEXT PRIMARY KEY,
    definition TEXT    NOT NULL,
    declared   BOOLEAN NOT NULL,
    history    TEXT    NOT NULL
);
