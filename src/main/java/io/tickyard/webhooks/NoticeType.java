package io.tickyard.webhooks;

import com.fasterxml.jackson.annotation.JsonValue;
import io.tickyard.market.Choices;
import java.util.Set;
import java.util.stream.Stream;

/** What a notice reports. */
public enum NoticeType {
    JOB_SUCCEEDED("job.succeeded"),
    JOB_SUCCEEDED_WITH_WARNINGS("job.succeeded_with_warnings"),
    JOB_FAILED("job.failed"),
    JOB_CANCELLED("job.cancelled"),
    SCHEDULE_OVERDUE("schedule.overdue"),
    STREAM_FAILED("stream.failed"),
    STREAM_GAP("stream.gap"),
    TEST("test");

    private final String label;

    NoticeType(String label) {
        this.label = label;
    }

    /** Reads one that a webhook can subscribe to. */
    static NoticeType parse(String field, String text) {
        return Choices.parse(
                field, text, Stream.of(values()).filter(event -> event != TEST).toList(), NoticeType::label);
    }

    @JsonValue
    String label() {
        return label;
    }

    /** A success with warnings is a success too. */
    boolean isAmong(Set<NoticeType> subscribed) {
        return subscribed.contains(this) || (this == JOB_SUCCEEDED_WITH_WARNINGS && subscribed.contains(JOB_SUCCEEDED));
    }
}
