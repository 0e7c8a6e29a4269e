-- One row, made at the first start. A warehouse names its owner by this id.
CREATE TABLE store_identity (
    id TEXT PRIMARY KEY
);
