package io.tickyard.alpaca;

import io.tickyard.alpaca.rate.RateBudget;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Query;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sends requests one by one, within the rate limit, and hands back whatever comes: no retry, and no judgement. */
public final class SingleRequests {
    private final AlpacaClient client;
    private final FetchStats stats;
    private final RateBudget.ReaderShare share = new RateBudget.ReaderShare();

    public SingleRequests(AlpacaSettings settings, FetchStats stats) {
        this.client = AlpacaClient.of(settings);
        this.stats = stats;
    }

    /**
     * One page of a query.
     *
     * @throws TickyardException if no reply comes
     */
    public Reply get(Query query, @Nullable String token) throws InterruptedException {
        AlpacaClient api = client.serving(query.dataset());
        try {
            return new PageFetch(api, share, 0, stats, PageAddress.of(api.endpoint(), query, token), false)
                    .budgetedRequest();
        } catch (PassingFailure e) {
            throw new TickyardException(e.code(), e.reason());
        }
    }

    /** Whether a reader would understand this refusal as one of that symbol, and go on with the others. */
    public static boolean blames(Reply refusal, String symbol, List<String> among) {
        return (refusal.status() == 400 || refusal.status() == 422)
                && new SymbolsRefused(refusal.message()).culpritsAmong(among).equals(List.of(symbol));
    }
}
