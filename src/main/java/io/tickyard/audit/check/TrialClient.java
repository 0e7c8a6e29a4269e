package io.tickyard.audit.check;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.tickyard.alpaca.AlpacaSettings;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.alpaca.Reply;
import io.tickyard.alpaca.SingleRequests;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Dataset;
import io.tickyard.market.Query;
import io.tickyard.market.QueryParser;
import io.tickyard.market.TimeRange;
import java.io.IOException;
import java.io.InputStream;
import java.time.Clock;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Puts a check's questions to Alpaca, each once, and no more than {@link #MOST_REQUESTS}. Replies stay plain JSON: the
 * usual decoder would mend or refuse the very things that are looked for.
 */
final class TrialClient {
    static final int MOST_REQUESTS = 64;

    /** After so many requests without any reply, the rest would only take their time. */
    private static final int MOST_UNANSWERED = 3;

    private static final ObjectMapper JSON = new ObjectMapper();

    private final SingleRequests alpaca;
    private final FetchStats stats;
    private final Clock clock;
    private final Map<PageRequest, TimedReply> answers = new HashMap<>();
    private @Nullable String stopped;
    private int unanswered;

    private record PageRequest(Query query, @Nullable String token) {}

    /**
     * One reply.
     *
     * @param body missing unless it is JSON
     */
    record TimedReply(Reply reply, JsonNode body, Instant sent, Instant received) {
        boolean isOk() {
            return reply.status() == 200;
        }

        String describe() {
            return "HTTP " + reply.status() + (isOk() || reply.message().isEmpty() ? "" : ": " + reply.message());
        }
    }

    /** One record, with the symbol or the type that it stood under. */
    record JsonRow(String key, JsonNode fields) {
        long time() {
            try {
                return TimeRange.nanos(
                        OffsetDateTime.parse(fields.path("t").asText()).toInstant());
            } catch (DateTimeException e) {
                throw new TrialVerdict.NotTried("A row has no readable time: " + fields);
            }
        }

        @Override
        public String toString() {
            return key + " " + fields;
        }
    }

    TrialClient(AlpacaSettings settings, FetchStats stats, Clock clock) {
        this.alpaca = new SingleRequests(settings, stats);
        this.stats = stats;
        this.clock = clock;
    }

    Instant now() {
        return clock.instant();
    }

    /** A query from fields as a request spells them: name, value, name, value. */
    Query query(Dataset dataset, String... fields) {
        Map<String, String> named = new HashMap<>();
        for (int i = 0; i < fields.length; i += 2) {
            named.put(fields[i], fields[i + 1]);
        }
        return QueryParser.parse(dataset, named::get, now());
    }

    /** From now on, asks for nothing that needs keys. */
    void doWithoutKeys(String why) {
        stopped = why;
    }

    TimedReply ask(Query query) throws InterruptedException {
        return ask(new PageRequest(query, null));
    }

    private TimedReply ask(PageRequest question) throws InterruptedException {
        TimedReply answer = answers.get(question);
        if (answer == null) {
            answer = send(question);
            answers.put(question, answer);
        }
        if (answer.reply.status() == 429 || answer.reply.status() >= 500) {
            throw new TrialVerdict.NotTried("Alpaca answered " + answer.describe() + ". Run the check again later");
        }
        return answer;
    }

    private TimedReply send(PageRequest question) throws InterruptedException {
        if (stopped != null && question.query.dataset().needsKeys()) {
            throw new TrialVerdict.NotTried(stopped);
        } else if (unanswered >= MOST_UNANSWERED) {
            throw new TrialVerdict.NotTried("Alpaca does not answer");
        } else if (stats.requests() >= MOST_REQUESTS) {
            throw new TrialVerdict.NotTried("The check has used its " + MOST_REQUESTS + " requests");
        }
        Instant sent = now();
        try {
            Reply reply = alpaca.get(question.query, question.token);
            unanswered = 0;
            Instant received = now();
            return new TimedReply(reply, parse(reply), sent, received);
        } catch (TickyardException e) {
            unanswered++;
            throw new TrialVerdict.NotTried(e.reason());
        }
    }

    private static JsonNode parse(Reply reply) {
        try (InputStream body = reply.open()) {
            return JSON.readTree(body);
        } catch (IOException e) {
            return MissingNode.getInstance();
        }
    }

    /** The rows of each page, in the order in which they came, up to so many pages. */
    List<List<JsonRow>> pages(Query query, int most) throws InterruptedException {
        List<List<JsonRow>> pages = new ArrayList<>();
        String token = null;
        do {
            TimedReply answer = ask(new PageRequest(query, token));
            if (!answer.isOk() || !answer.body.isObject()) {
                throw new TrialVerdict.NotTried(
                        answer.isOk() ? "Alpaca's reply is no JSON object" : "Alpaca answered " + answer.describe());
            }
            pages.add(rows(query, answer));
            token = answer.body.path("next_page_token").textValue();
        } while (token != null && pages.size() < most);
        return pages;
    }

    static List<JsonRow> rows(Query query, TimedReply page) {
        return page.body
                .path(query.dataset().kind().replyKey())
                .propertyStream()
                .sorted(Map.Entry.comparingByKey())
                .flatMap(list -> list.getValue()
                        .valueStream()
                        .filter(JsonNode::isObject)
                        .map(record -> new JsonRow(list.getKey(), record)))
                .toList();
    }

    List<JsonRow> rows(Query query) throws InterruptedException {
        return pages(query, MOST_REQUESTS + 1).stream().flatMap(List::stream).toList();
    }

    /** The same, where fewer than so many would prove nothing. */
    List<JsonRow> atLeast(int fewest, Query query) throws InterruptedException {
        List<JsonRow> rows = rows(query);
        if (rows.size() < fewest) {
            throw new TrialVerdict.NotTried("Alpaca has only " + rows.size() + " rows of "
                    + String.join(",", query.symbols()) + " from " + query.range());
        }
        return rows;
    }

    /** Says whether two lists are the same, and else where they first differ. */
    static TrialVerdict compare(String what, List<JsonRow> expected, List<JsonRow> got) {
        if (expected.equals(got)) {
            return TrialVerdict.holds(what + " gave the same " + expected.size() + " rows");
        }
        int at = Arrays.mismatch(expected.toArray(), got.toArray());
        return TrialVerdict.broken(what + " gave " + got.size() + " rows for " + expected.size() + ". Row " + (at + 1)
                + " is " + (at < got.size() ? got.get(at) : "absent") + ", and should be "
                + (at < expected.size() ? expected.get(at) : "absent"));
    }
}
