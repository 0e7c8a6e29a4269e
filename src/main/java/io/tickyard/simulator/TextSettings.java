package io.tickyard.simulator;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The settings that the command line and the control route share, as text. */
public final class TextSettings {
    private static final Set<String> NAMES = Set.of("latency", "plan", "rate-limit", "rate-model", "rate-window");

    private static final Pattern DURATION = Pattern.compile("(\\d{1,9})(ms|s)");

    private TextSettings() {}

    public static Map<String, String> read(Settings settings) {
        RateLimit rate = settings.rateLimit();
        return new TreeMap<>(Map.of(
                "latency", settings.latency().toMillis() + "ms",
                "plan", spelling(settings.plan()),
                "rate-limit", Integer.toString(rate.limit()),
                "rate-model", spelling(rate.model()),
                "rate-window", rate.window().toMillis() + "ms"));
    }

    /** Applies all of the changes, or none if one is wrong. A limit given where there was none is a token bucket. */
    public static void apply(Map<String, String> changes, Settings settings) {
        for (String name : changes.keySet()) {
            if (!NAMES.contains(name)) {
                throw new IllegalArgumentException("unknown setting: " + name);
            }
        }
        Duration latency = value(changes, "latency", TextSettings::duration, settings.latency());
        Plan plan = value(changes, "plan", text -> constant(Plan.class, text), settings.plan());
        RateLimit old = settings.rateLimit();
        boolean startsLimiting = old.model() == RateLimit.Model.NONE && changes.containsKey("rate-limit");
        RateLimit rate = new RateLimit(
                value(
                        changes,
                        "rate-model",
                        text -> constant(RateLimit.Model.class, text),
                        startsLimiting ? RateLimit.Model.TOKEN_BUCKET : old.model()),
                value(changes, "rate-limit", Integer::parseInt, old.limit()),
                value(changes, "rate-window", TextSettings::duration, old.window()));
        settings.latency(latency).plan(plan);
        if (changes.keySet().stream().anyMatch(name -> name.startsWith("rate-"))) {
            settings.rateLimit(rate.model() == RateLimit.Model.NONE ? RateLimit.none() : rate);
        }
    }

    /** Returns the constant that is spelled in lower case with hyphens. */
    static <E extends Enum<E>> E constant(Class<E> type, String text) {
        List<String> spellings =
                Stream.of(type.getEnumConstants()).map(TextSettings::spelling).toList();
        if (!spellings.contains(text)) {
            throw new IllegalArgumentException("\"" + text + "\" is not one of " + spellings);
        }
        return type.getEnumConstants()[spellings.indexOf(text)];
    }

    private static <T> T value(Map<String, String> changes, String name, Function<String, T> parser, T otherwise) {
        String text = changes.get(name);
        try {
            return text == null ? otherwise : parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(name + ": " + e.getMessage(), e);
        }
    }

    private static String spelling(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static Duration duration(String text) {
        Matcher matcher = DURATION.matcher(text.equals("0") ? "0s" : text);
        if (!matcher.matches()) {
            throw new IllegalArgumentException("\"" + text + "\" is not a duration such as 250ms or 3s");
        }
        long amount = Long.parseLong(matcher.group(1));
        return matcher.group(2).equals("s") ? Duration.ofSeconds(amount) : Duration.ofMillis(amount);
    }
}
