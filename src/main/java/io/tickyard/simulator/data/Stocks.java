package io.tickyard.simulator.data;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The tickers of the generated market. */
public final class Stocks {
    /** These have corporate actions of every type, and are all that a request for the actions of all symbols gets. */
    public static final List<String> COMPANIES = Stream.concat(
                    Instrument.wellKnownStocks().stream(),
                    IntStream.range(0, 200).mapToObj(i -> "" + letter(i / 20) + letter(i % 20) + "CO"))
            .sorted()
            .toList();

    public static final int MOST = 100_000;

    private static final String PLAIN = "PL";

    private Stocks() {}

    /** Returns the companies, and then as many plain stocks as it takes: PLAAAA, PLAAAB and so on. */
    public static Stream<String> listed(int count) {
        return Stream.concat(
                        COMPANIES.stream(),
                        IntStream.range(0, count)
                                .mapToObj(
                                        i -> PLAIN + letter(i / 17_576) + letter(i / 676) + letter(i / 26) + letter(i)))
                .limit(count);
    }

    static boolean isPlain(String symbol, int listed) {
        return listed > COMPANIES.size() && symbol.length() == PLAIN.length() + 4 && symbol.startsWith(PLAIN);
    }

    private static char letter(int index) {
        return (char) ('A' + index % 26);
    }
}
