package io.tickyard.audit.check;

import io.tickyard.alpaca.Credentials;
import io.tickyard.alpaca.rate.RateHeaders;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Dataset;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.TimeRange;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.ObjectUtils;

/** What the keys may do, and whether this machine's clock and calendar are Alpaca's. */
record AccountTrials(TrialClient alpaca, TrialQueries samples, Credentials credentials) {
    private static final Duration MOST_SKEW = Duration.ofSeconds(10);

    /** The documented 15 minutes, and one more. */
    private static final long DELAY = 16 * TimeRange.MINUTE;

    private static final long LAST_MINUTES = 5 * TimeRange.MINUTE;

    TrialVerdict keys() throws InterruptedException {
        if (!credentials.isComplete()) {
            alpaca.doWithoutKeys("It needs keys");
            return TrialVerdict.broken("There are none. Set " + credentials.settings());
        }
        TrialClient.TimedReply answer = alpaca.ask(samples.days());
        if (answer.reply().status() == 401 || answer.reply().status() == 403) {
            alpaca.doWithoutKeys("The keys were refused");
        }
        return TrialVerdict.of(
                answer.isOk(),
                answer.isOk()
                        ? "The data API takes them"
                        : "The data API answered " + answer.describe() + ". Check " + credentials.settings()
                                + ", and the endpoint");
    }

    TrialVerdict tradingKeys() throws InterruptedException {
        TrialClient.TimedReply answer = alpaca.ask(calendarQuery());
        return TrialVerdict.of(
                answer.isOk(),
                answer.isOk()
                        ? "The Trading API takes them"
                        : "The Trading API answered " + answer.describe()
                                + ". Universes need it. A key works on only one of its hosts, which the setting trading-endpoint chooses");
    }

    TrialVerdict plan() throws InterruptedException {
        TrialClient.TimedReply answer = alpaca.ask(samples.days());
        RateHeaders rate = answer.reply().rate();
        if (!answer.isOk()) {
            throw new TrialVerdict.NotTried("Alpaca answered " + answer.describe());
        } else if (rate.limit() <= 0 || rate.remaining() < 0) {
            return TrialVerdict.broken("A reply lacks its X-RateLimit headers");
        }
        return TrialVerdict.holds(rate.limit() + " requests a minute"
                + (rate.limit() == 200
                        ? ", as on the free plan"
                        : rate.limit() == 10_000 ? ", as on the top plan" : ""));
    }

    /** Recent data must be given or refused. If it were left out in silence, a sync would miss it. */
    TrialVerdict delay() throws InterruptedException {
        long now = TimeRange.nanos(alpaca.now());
        TrialClient.TimedReply recent = alpaca.ask(endingAt(now));
        if (recent.isOk()) {
            return isUpToThePresent(now, recent);
        } else if (recent.reply().status() != 403) {
            return TrialVerdict.broken("A request up to the present got " + recent.describe());
        }
        TrialClient.TimedReply delayed = alpaca.ask(endingAt(now - DELAY));
        return TrialVerdict.of(
                delayed.isOk(),
                "The last minutes of SIP data are refused, as on the free plan. A request up to 16 minutes ago got "
                        + delayed.describe());
    }

    /** Only in regular hours is a busy stock sure to have bars. */
    private TrialVerdict isUpToThePresent(long now, TrialClient.TimedReply recent) {
        boolean open = MarketCalendar.RULES
                .hours(MarketCalendar.date(now))
                .filter(hours -> hours.regular().contains(now - LAST_MINUTES)
                        && hours.regular().contains(now))
                .isPresent();
        if (!TrialClient.rows(endingAt(now), recent).isEmpty()) {
            return TrialVerdict.holds("SIP data may be read up to the present");
        }
        return open
                ? TrialVerdict.broken("A request for the last five minutes of " + TrialQueries.STOCK
                        + " was neither refused nor given a bar")
                : TrialVerdict.holds(
                        "A request up to the present is not refused. Whether it gets the latest rows shows only in regular hours");
    }

    private Query endingAt(long end) {
        return samples.minutes().withRange(new TimeRange(end - LAST_MINUTES, end));
    }

    /** A plan need not have every feed. A refusal must be a 403, which Tickyard reports as such. */
    TrialVerdict feeds() throws InterruptedException {
        Map<String, Query> feeds = new LinkedHashMap<>();
        Stream.of("sip", "iex", "otc")
                .forEach(feed -> feeds.put(feed, samples.days().with(Parameter.FEED, feed)));
        feeds.put("boats", samples.nights());
        feeds.put("options", samples.optionBars());
        feeds.put("crypto", samples.cryptoBars());
        List<String> seen = new ArrayList<>();
        boolean understood = true;
        for (Map.Entry<String, Query> feed : feeds.entrySet()) {
            TrialClient.TimedReply answer = alpaca.ask(feed.getValue());
            understood &= answer.isOk() || answer.reply().status() == 403;
            seen.add(feed.getKey() + (answer.isOk() ? " may be read" : " got " + answer.describe()));
        }
        return TrialVerdict.of(understood, String.join("; ", seen));
    }

    /** Alpaca's time is in whole seconds, and was taken at some moment of the request. */
    TrialVerdict clock() throws InterruptedException {
        TrialClient.TimedReply answer = alpaca.ask(samples.cryptoBars());
        Instant theirs;
        try {
            theirs = OffsetDateTime.parse(String.valueOf(answer.reply().date()), DateTimeFormatter.RFC_1123_DATE_TIME)
                    .toInstant();
        } catch (DateTimeException e) {
            throw new TrialVerdict.NotTried("A reply has no readable Date header");
        }
        Duration ahead = Duration.between(theirs.plusSeconds(1), answer.sent());
        Duration behind = Duration.between(answer.received(), theirs);
        Duration skew = ObjectUtils.max(ahead, behind);
        return skew.toSeconds() < 1
                ? TrialVerdict.holds("This machine's clock agrees with Alpaca's to a second or two")
                : TrialVerdict.of(
                        skew.compareTo(MOST_SKEW) <= 0,
                        "This machine's clock is " + skew.toSeconds() + " s "
                                + (skew.equals(ahead) ? "ahead of" : "behind") + " Alpaca's");
    }

    TrialVerdict calendar() throws InterruptedException {
        Query query = calendarQuery();
        TrialClient.TimedReply answer = alpaca.ask(query);
        Map<String, String> closes = new HashMap<>();
        answer.body()
                .forEach(day ->
                        closes.put(day.path("date").asText(), day.path("close").asText()));
        if (!answer.isOk() || closes.isEmpty()) {
            throw new TrialVerdict.NotTried("Alpaca gave no calendar: " + answer.describe());
        }
        List<String> differing = TimeRange.date(query.range().start(), ZoneOffset.UTC)
                .datesUntil(TimeRange.date(query.range().end(), ZoneOffset.UTC).plusDays(1))
                .filter(date -> !closeByRules(date).equals(Optional.ofNullable(closes.get(date.toString()))))
                .map(date -> date + " (Alpaca: " + closes.getOrDefault(date.toString(), "closed") + ")")
                .toList();
        return TrialVerdict.of(
                differing.isEmpty(),
                differing.isEmpty()
                        ? "The built-in rules give Alpaca's " + closes.size() + " trading days, and their closes"
                        : "The built-in rules differ on " + Warning.some(differing));
    }

    private static Optional<String> closeByRules(LocalDate date) {
        return MarketCalendar.RULES
                .hours(date)
                .map(hours -> LocalTime.ofInstant(
                                TimeRange.instant(hours.regular().end() + 1), AssetClass.STOCKS.zone())
                        .toString());
    }

    private Query calendarQuery() {
        return alpaca.query(
                Dataset.CALENDAR,
                "start",
                "2016-01-01",
                "end",
                Math.min(2029, LocalDate.ofInstant(alpaca.now(), ZoneOffset.UTC).getYear() + 1) + "-12-31");
    }
}
