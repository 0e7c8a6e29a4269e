package io.tickyard.market;

import io.tickyard.errors.TickyardException;
import java.util.Locale;
import java.util.regex.Pattern;

/** Reads the name of a schedule or a webhook. Letter case does not count. */
public final class Names {
    private static final Pattern FORM = Pattern.compile("[a-z0-9][a-z0-9_-]{0,62}");

    private Names() {}

    public static String parse(String field, String text) {
        String name = text.strip().toLowerCase(Locale.ROOT);
        if (!FORM.matcher(name).matches()) {
            throw TickyardException.invalid(
                    field, text, "use up to 63 letters, digits, - and _, beginning with a letter or a digit");
        }
        return name;
    }
}
