package io.tickyard.platform;

import io.tickyard.errors.TickyardException;
import io.tickyard.market.Names;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;

/** Reads settings of the form {@code PREFIX.NAME.KEY}, whose names the operator chooses. */
public final class NamedSettings {
    private NamedSettings() {}

    /**
     * For each name, its keys and their texts. A list's items have the keys {@code KEY.0}, {@code KEY.1} and so on, and a
     * value of the name itself has the empty key. No error shows a value, which may be a secret.
     */
    public static Map<String, Map<String, String>> read(Environment settings, String prefix) {
        Map<String, String> flat;
        try {
            flat = Binder.get(settings)
                    .bind(prefix, Bindable.mapOf(String.class, String.class))
                    .orElse(Map.of());
        } catch (BindException e) {
            throw TickyardException.invalid(
                    prefix + " cannot be read: put each one under a name, as " + prefix + ".NAME");
        }
        Map<String, Map<String, String>> named = new TreeMap<>();
        flat.forEach((key, value) -> {
            String[] parts = key.replaceAll("\\[(\\d+)]", ".$1").split("\\.", 2);
            named.computeIfAbsent(Names.parse(prefix + ".NAME", parts[0]), name -> new LinkedHashMap<>())
                    .putIfAbsent(parts.length == 1 ? "" : parts[1], value);
        });
        return named;
    }
}
