package io.tickyard.extract.fetch;

import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.alpaca.Slice;
import io.tickyard.alpaca.SliceReader;
import io.tickyard.extract.screen.SeenBar;
import io.tickyard.market.Query;
import io.tickyard.market.ReadMode;
import io.tickyard.market.TimeRange;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Fetches adjusted bars again, to see whether Alpaca's prices have moved to another basis. */
public record BasisProbe(AlpacaClient client, FetchStats stats, Query bars) {
    /** Half a page, since the rows that lie between the witnesses are only estimated. */
    private static final double MOST_ROWS_A_REQUEST = 5000;

    /** By symbol, whether any of its witnesses has moved. It lacks those of which Alpaca sent none. */
    public Map<String, Boolean> ask(List<List<SeenBar>> requests) throws InterruptedException {
        Map<String, Boolean> moved = new HashMap<>();
        // Under another asof, the same symbol and time can be another security's bar.
        for (List<List<SeenBar>> alike : requests.stream()
                .collect(Collectors.groupingBy(request -> request.get(0).asof()))
                .values()) {
            ask(alike, moved);
        }
        return moved;
    }

    private void ask(List<List<SeenBar>> requests, Map<String, Boolean> moved) throws InterruptedException {
        List<Slice> slices = new ArrayList<>();
        Map<List<Object>, SeenBar> sought = new HashMap<>();
        for (List<SeenBar> request : requests) {
            request.forEach(witness -> sought.put(List.of(witness.symbol(), witness.time()), witness));
            slices.add(new Slice(
                    slices.size(),
                    request.stream().map(SeenBar::symbol).distinct().sorted().toList(),
                    new TimeRange(
                            request.get(0).time(),
                            request.get(request.size() - 1).time()),
                    1,
                    request.get(0).asof()));
        }
        Set<String> unused = SliceReader.forEachRow(
                client, bars.withReadMode(ReadMode.DROPMALFORMED), slices, stats, (rows, row) -> {
                    String symbol = rows.column("symbol").text(row);
                    SeenBar witness =
                            sought.get(List.of(symbol, rows.column("time").number(row) * 1000));
                    if (witness != null) {
                        moved.merge(symbol, witness.movedIn(rows, row), Boolean::logicalOr);
                    }
                });
    }

    /** Those that lie close in time share a request. The one with the most comes first. */
    public static List<List<SeenBar>> inRequests(Collection<SeenBar> witnesses) {
        List<List<SeenBar>> requests = new ArrayList<>();
        List<SeenBar> open = new ArrayList<>();
        double rowsANanosecond = 0;
        for (SeenBar witness : witnesses.stream()
                .sorted(Comparator.comparing(SeenBar::asof).thenComparingLong(SeenBar::time))
                .toList()) {
            rowsANanosecond += 1.0 / witness.spacing();
            if (open.isEmpty()
                    || !open.get(0).asof().equals(witness.asof())
                    || open.size()
                                    + rowsANanosecond
                                            * (witness.time() - open.get(0).time())
                            > MOST_ROWS_A_REQUEST) {
                open = new ArrayList<>();
                requests.add(open);
                rowsANanosecond = 1.0 / witness.spacing();
            }
            open.add(witness);
        }
        requests.sort(Comparator.comparingInt(request -> -request.size()));
        return requests;
    }
}
