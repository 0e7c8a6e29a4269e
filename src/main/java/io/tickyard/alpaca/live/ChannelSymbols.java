package io.tickyard.alpaca.live;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Symbols by Alpaca's name of a channel, as a request lists them. No channel is without symbols. */
record ChannelSymbols(SortedMap<String, SortedSet<String>> byChannel) {
    static final ChannelSymbols NONE = new ChannelSymbols(Collections.emptySortedMap());

    ChannelSymbols plus(ChannelSymbols more) {
        SortedMap<String, SortedSet<String>> all = new TreeMap<>();
        Stream.of(this, more)
                .forEach(some -> some.byChannel.forEach((channel, symbols) ->
                        all.computeIfAbsent(channel, first -> new TreeSet<>()).addAll(symbols)));
        return new ChannelSymbols(all);
    }

    ChannelSymbols minus(ChannelSymbols others) {
        SortedMap<String, SortedSet<String>> rest = NONE.plus(this).byChannel;
        rest.forEach((channel, symbols) ->
                symbols.removeAll(others.byChannel.getOrDefault(channel, Collections.emptySortedSet())));
        rest.values().removeIf(Set::isEmpty);
        return new ChannelSymbols(rest);
    }

    /** The same in parts whose symbols take at most about so many bytes as JSON. */
    List<ChannelSymbols> pieces(int bytes) {
        List<ChannelSymbols> pieces = new ArrayList<>();
        int room = 0;
        for (Map.Entry<String, SortedSet<String>> channel : byChannel.entrySet()) {
            for (String symbol : channel.getValue()) {
                if (room <= 0) {
                    pieces.add(new ChannelSymbols(new TreeMap<>()));
                    room = bytes;
                }
                pieces.get(pieces.size() - 1)
                        .byChannel
                        .computeIfAbsent(channel.getKey(), first -> new TreeSet<>())
                        .add(symbol);
                room -= symbol.length() + 3;
            }
        }
        return pieces;
    }
}
