package io.tickyard.alpaca.live;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** What one listener wants of a feed. The symbol {@code *} stands for all. */
public record Subscription(Feed feed, Set<Channel> channels, Set<String> symbols) {
    public static final String ALL = "*";

    public Subscription {
        channels = Set.copyOf(channels);
        symbols = Set.copyOf(symbols);
    }

    /** A message that cannot be attributed goes to every listener that it may be for, so that none is lost unseen. */
    boolean wants(Message message) {
        boolean symbolFits = message.symbol().isEmpty() || symbols.contains(message.symbol()) || symbols.contains(ALL);
        for (Channel channel : Channel.values()) {
            if (channel.types().contains(message.type())) {
                return symbolFits && channels.contains(channel);
            }
        }
        return symbolFits;
    }

    /** The symbols for each of Alpaca's channel names. */
    Map<String, Set<String>> onTheWire() {
        Map<String, Set<String>> wire = new TreeMap<>();
        channels.forEach(channel -> channel.wireNames().forEach(name -> wire.put(name, new TreeSet<>(symbols))));
        return wire;
    }
}
