package io.tickyard.alpaca.live;

import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** What one listener wants of a feed. The symbol {@code *} stands for all. */
public record LiveSubscription(Feed feed, Set<Channel> channels, Set<String> symbols) {
    public static final String ALL = "*";

    public LiveSubscription {
        channels = Set.copyOf(channels);
        symbols = Set.copyOf(symbols);
    }

    /** A message that cannot be attributed goes to every listener that it may be for, so that none is lost unseen. */
    boolean wants(LiveMessage message) {
        boolean symbolFits = message.symbol().isEmpty() || symbols.contains(message.symbol()) || symbols.contains(ALL);
        for (Channel channel : Channel.values()) {
            if (channel.types().contains(message.type())) {
                return symbolFits && channels.contains(channel);
            }
        }
        return symbolFits;
    }

    /** Whether it may be silent for hours while the market trades. */
    boolean isSparse() {
        return channels.stream().allMatch(Channel::isOfNotices);
    }

    ChannelSymbols interests() {
        SortedMap<String, SortedSet<String>> wire = new TreeMap<>();
        channels.forEach(channel -> channel.wireNames().forEach(name -> wire.put(name, new TreeSet<>(symbols))));
        return new ChannelSymbols(wire);
    }
}
