package io.tickyard.simulator;

import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;

/** An admitted request, and the pages it can be answered with. Each throws {@link Refusal} if the request is wrong. */
record Exchange(
        Route route, ReceivedRequest request, boolean acceptsGzip, Instant time, Market market, PageCache cache) {
    Reply page() {
        if (acceptsGzip) {
            return gzippedPage();
        }
        Query query = query();
        return Reply.page(Pager.page(market, query, cursor(query)));
    }

    Reply gzippedPage() {
        Query query = query();
        Supplier<Reply> render =
                () -> Reply.page(Pager.page(market, query, cursor(query))).gzipped();
        return query.isSettled() ? cache.get(request, render) : render.get();
    }

    /** Returns an empty page whose token leads to the page that was asked for. */
    Reply detour() {
        Query query = query();
        return encode(new Page(query, List.of(), cursor(query).detour()));
    }

    /** Returns the page that was asked for, with a token that leads back to it. */
    Reply stuckPage() {
        Query query = query();
        return encode(Pager.page(market, query, cursor(query).stick()));
    }

    private Reply encode(Page page) {
        return acceptsGzip ? Reply.page(page).gzipped() : Reply.page(page);
    }

    private Query query() {
        return new QueryParser(route, request.parameters(), time)
                .parse(market.settings().plan());
    }

    private Cursor cursor(Query query) {
        return request.hasPageToken()
                ? Cursor.decode(request.parameters().getOrDefault("page_token", ""))
                : Cursor.start(query.span());
    }
}
