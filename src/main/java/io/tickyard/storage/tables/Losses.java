package io.tickyard.storage.tables;

import java.util.List;

/**
 * The symbols of which a sync's refetch lacked settled rows that the table had.
 *
 * @param kept those that lacked so many that the table's rows stayed
 * @param shortened those that lacked a few days, which went
 */
public record Losses(List<String> kept, List<String> shortened) {
    public static final Losses NONE = new Losses(List.of(), List.of());
}
