package io.tickyard.streams;

import io.tickyard.errors.Failure;
import io.tickyard.streams.source.Gap;
import io.tickyard.webhooks.Notice;
import io.tickyard.webhooks.NoticeType;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What webhooks are told of a change to a stream. */
final class StreamNotices {
    private StreamNotices() {}

    static List<Notice> of(StoredStream before, StoredStream after) {
        String id = after.id();
        // An id can be used again once its stream is deleted.
        String key = id + " " + after.createdAt();
        List<Notice> notices = new ArrayList<>();
        Set<Instant> known = unfilled(before).map(StreamNotices::mark).collect(Collectors.toSet());
        unfilled(after)
                .filter(gap -> !known.contains(mark(gap)))
                .forEach(gap -> notices.add(new Notice(
                        key + " " + mark(gap),
                        NoticeType.STREAM_GAP,
                        "Tickyard: stream " + id + " may lack events from " + gap.from()
                                + (gap.to() == null ? " on" : " to " + gap.to()) + ": " + gap.reason(),
                        Map.of("id", id, "gap", gap),
                        List.of())));
        Failure error = after.status().error();
        if (error != null
                && after.status().state().hasEnded()
                && !before.status().state().hasEnded()) {
            notices.add(new Notice(
                    key,
                    NoticeType.STREAM_FAILED,
                    "Tickyard: stream " + id + " failed with " + error.code() + ". " + error.message(),
                    Map.of("id", id, "error", error),
                    List.of()));
        }
        return notices;
    }

    private static Stream<Gap> unfilled(StoredStream stream) {
        return stream.gaps().stream().filter(gap -> gap.state() == Gap.GapState.UNFILLED);
    }

    /** Tells gaps apart. Two old ones that are joined keep the later's end. */
    private static Instant mark(Gap gap) {
        return Objects.requireNonNullElse(gap.to(), gap.from());
    }
}
