package io.tickyard.alpaca.pages;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.market.Column;
import java.util.List;

/** Finds a dataset's columns in a record that was read as a tree. */
interface Mapping {
    /**
     * One record.
     *
     * @param list the key of the list that it is in
     * @param text as it was sent
     */
    record Event(String list, JsonNode fields, String text) {}

    /** The value for a column, or a missing node. */
    JsonNode value(Column column, Event event);

    /** Every symbol under which a query finds the record. */
    List<String> symbols(Event event);

    /** Those that it counts for in a query of all symbols. */
    default List<String> ownSymbols(Event event) {
        return symbols(event);
    }

    /** False for a record that Alpaca sent though the query does not mean it. */
    default boolean isWanted(Event event) {
        return true;
    }

    /** Whether a record without a value for this column is malformed. */
    default boolean requires(Column column) {
        return false;
    }
}
