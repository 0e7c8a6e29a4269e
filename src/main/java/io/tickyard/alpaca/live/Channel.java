package io.tickyard.alpaca.live;

import io.tickyard.market.Choices;
import java.util.List;
import java.util.Set;

/** A kind of live data that can be subscribed to, with the messages that it brings. */
@SuppressWarnings("ImmutableEnumChecker") // The collections are unmodifiable.
public enum Channel {
    /** Trades, with their corrections and cancels. */
    TRADES(List.of("trades"), Set.of("t", "c", "x")),
    QUOTES(List.of("quotes"), Set.of("q")),
    /** Minute bars, with the replacements that late trades cause. */
    BARS(List.of("bars", "updatedBars"), Set.of("b", "u")),
    DAILY_BARS(List.of("dailyBars"), Set.of("d")),
    /** Halts and resumptions. */
    STATUSES(List.of("statuses"), Set.of("s")),
    /** Limit-up and limit-down bands. */
    LULDS(List.of("lulds"), Set.of("l"));

    private final List<String> wireNames;
    private final Set<String> types;

    Channel(List<String> wireNames, Set<String> types) {
        this.wireNames = wireNames;
        this.types = types;
    }

    public static Channel parse(String text) {
        return Choices.parse("channels", text, List.of(values()), Channel::label);
    }

    public String label() {
        return wireNames.get(0);
    }

    /** The values of {@code T} that this channel brings. */
    public Set<String> types() {
        return types;
    }

    /** Whether it brings an exchange's notices, which only stocks have, and of which Alpaca keeps no history. */
    public boolean isOfNotices() {
        return this == STATUSES || this == LULDS;
    }

    List<String> wireNames() {
        return wireNames;
    }
}
