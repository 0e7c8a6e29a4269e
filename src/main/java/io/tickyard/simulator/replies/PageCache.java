package io.tickyard.simulator.replies;

import io.tickyard.simulator.ReceivedRequest;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Finished gzip pages by request. Once full it takes no more, so that a repeated run still hits on all it holds. */
public final class PageCache {
    private final Map<ReceivedRequest, Answer> pages = new HashMap<>();
    private long capacity;
    private long bytes;
    private long generation;
    private long hits;

    Answer get(ReceivedRequest request, Supplier<Answer> render) {
        long startedIn;
        synchronized (this) {
            Answer cached = pages.get(request);
            if (cached != null) {
                hits++;
                return cached;
            }
            startedIn = generation;
        }
        Answer reply = render.get();
        long size = (long) reply.bytes().length
                + request.parameters().getOrDefault("symbols", "").length();
        synchronized (this) {
            if (startedIn == generation && bytes + size <= capacity && pages.putIfAbsent(request, reply) == null) {
                bytes += size;
            }
        }
        return reply;
    }

    public synchronized void resize(long capacityInBytes) {
        capacity = capacityInBytes;
        clear();
    }

    /** Also keeps out pages that are being rendered from the data as it was. */
    public synchronized void clear() {
        pages.clear();
        bytes = 0;
        generation++;
    }

    synchronized long hits() {
        return hits;
    }

    public synchronized void resetHits() {
        hits = 0;
    }
}
