package io.tickyard.alpaca.pages;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.market.Column;
import java.util.List;

/** Finds a dataset's columns in a record that was read as a tree. */
interface RecordMapping {
    /**
     * One record.
     *
     * @param list the key of the list that it is in
     * @param text as it was sent
     */
    record TreeRecord(String list, JsonNode fields, String text) {}

    /** The value for a column, or a missing node. */
    JsonNode value(Column column, TreeRecord event);

    /** Every symbol under which a query finds the record. */
    List<String> symbols(TreeRecord event);

    /** Those that it counts for in a query of all symbols. */
    default List<String> ownSymbols(TreeRecord event) {
        return symbols(event);
    }

    /** False for a record that Alpaca sent though the query does not mean it. */
    default boolean isWanted(TreeRecord event) {
        return true;
    }

    /** Whether a record without a value for this column is malformed. */
    default boolean requires(Column column) {
        return false;
    }
}
