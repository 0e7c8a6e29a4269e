-- The two tables of Iceberg's JDBC catalog, in its schema version V1. Other engines read them too.
CREATE TABLE iceberg_tables (
    catalog_name               VARCHAR(255) NOT NULL,
    table_namespace            VARCHAR(255) NOT NULL,
    table_name                 VARCHAR(255) NOT NULL,
    metadata_location          VARCHAR(1000),
    previous_metadata_location VARCHAR(1000),
    iceberg_type               VARCHAR(5),
    PRIMARY KEY (catalog_name, table_namespace, table_name)
);

CREATE TABLE iceberg_namespace_properties (
    catalog_name   VARCHAR(255) NOT NULL,
    namespace      VARCHAR(255) NOT NULL,
    property_key   VARCHAR(255),
    property_value VARCHAR(1000),
    PRIMARY KEY (catalog_name, namespace, property_key)
);

-- Each writer's last commit among the snapshots that have expired, as JSON. It keeps a late replay from writing twice.
CREATE TABLE table_receipts (
    table_uuid TEXT NOT NULL,
    writer     TEXT NOT NULL,
    receipt    TEXT NOT NULL,
    PRIMARY KEY (table_uuid, writer)
);
