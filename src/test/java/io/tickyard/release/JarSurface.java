package io.tickyard.release;

import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.lang.annotation.Annotation;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.asm.ClassReader;

/** What a jar offers besides HTTP, a line for each thing. It goes by annotations and names, not by the code's layout. */
final class JarSurface {
    private static final int STRING_TAG = 8;
    private static final int UTF8_TAG = 1;
    private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{(tickyard\\.[a-z.-]+)");
    private static final Pattern OFFERED =
            Pattern.compile("io\\.tickyard\\.(Tickyard|connector\\.AlpacaSource(\\$\\w+)?|simulator\\.[A-Z][\\w$]*)");

    private final Set<String> lines = new TreeSet<>();

    static Set<String> of(Path jar) throws IOException, ReflectiveOperationException {
        JarSurface surface = new JarSurface();
        try (JarFile entries = new JarFile(jar.toFile());
                URLClassLoader loader =
                        new URLClassLoader(new URL[] {jar.toUri().toURL()}, ClassLoader.getPlatformClassLoader())) {
            for (JarEntry entry : Collections.list(entries.entries())) {
                if (entry.getName().endsWith(".class")) {
                    ClassReader bytes = new ClassReader(entries.getInputStream(entry));
                    surface.addConstants(bytes);
                    surface.addClass(loader.loadClass(bytes.getClassName().replace('/', '.')));
                }
            }
        }
        return surface.lines;
    }

    /** Settings that are read one by one, and every text that has the form of a code. */
    private void addConstants(ClassReader bytes) {
        char[] buffer = new char[bytes.getMaxStringLength()];
        for (int item = 1; item < bytes.getItemCount(); item++) {
            int at = bytes.getItem(item);
            int tag = at == 0 ? 0 : bytes.readByte(at - 1);
            if (tag == UTF8_TAG) {
                StringBuilder text = new StringBuilder();
                IntStream.range(0, bytes.readUnsignedShort(at))
                        .forEach(i -> text.append((char) bytes.readByte(at + 2 + i)));
                PLACEHOLDER.matcher(text).results().forEach(found -> lines.add("setting " + found.group(1)));
                if (text.toString().matches("tickyard\\.[a-z-]+")) {
                    lines.add("setting " + text);
                }
            } else if (tag == STRING_TAG && bytes.readUTF8(at, buffer).matches("[A-Z]{3,}(_[A-Z]+)*")) {
                lines.add("code " + bytes.readUTF8(at, buffer));
            }
        }
    }

    private void addClass(Class<?> type) throws ReflectiveOperationException {
        for (Annotation annotation : type.getAnnotations()) {
            if (annotation.annotationType().getSimpleName().equals("ConfigurationProperties")) {
                for (RecordComponent setting : type.getRecordComponents()) {
                    lines.add("setting " + call(annotation, "value") + "."
                            + setting.getName().replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT));
                }
            }
        }
        if (type.getSimpleName().equals("ErrorCode")) {
            for (Object code : type.getEnumConstants()) {
                lines.add("error " + code + " " + call(code, "kind") + " " + call(code, "httpStatus"));
            }
        }
        if (OFFERED.matcher(type.getName()).matches() && Modifier.isPublic(type.getModifiers())) {
            Stream.<Member[]>of(type.getFields(), type.getConstructors(), type.getDeclaredMethods())
                    .flatMap(Stream::of)
                    .filter(member -> Modifier.isPublic(member.getModifiers()))
                    .forEach(member -> lines.add("member " + member.toString().replaceAll("final |synchronized ", "")));
            if (type.getName().contains("AlpacaSource$")) {
                addFormat(type.getConstructor().newInstance());
            }
        }
    }

    /** A format names all its options when it is given an unknown one. */
    private void addFormat(Object source) throws ReflectiveOperationException {
        String format = (String) call(source, "shortName");
        String refusal = catchThrowable(() -> schema(source, Map.of("no-such-option", "1")))
                .getCause()
                .getMessage();
        Stream.of(refusal.substring(refusal.indexOf("one of ") + "one of ".length())
                        .split(", "))
                .forEach(option -> lines.add("option " + option + " of " + format));
        Map<String, String> options = new HashMap<>(Map.of(
                "start",
                "2024-03-04",
                "endpoint",
                "http://127.0.0.1:1",
                "APCA-API-KEY-ID",
                "key",
                "APCA-API-SECRET-KEY",
                "secret",
                "symbols",
                format.contains("Crypto") ? "BTC/USD" : format.contains("Options") ? "AAPL240315C00170000" : "AAPL"));
        if (format.contains("Bars")) {
            options.put("timeframe", "1Day");
        }
        if (format.endsWith("Assets")) {
            options.remove("start");
        }
        if (format.endsWith("Calendar")) {
            options.remove("symbols");
        }
        Stream.of(((String) call(schema(source, options), "toDDL")).split(","))
                .forEach(column -> lines.add("column " + column + " of " + format));
    }

    private static Object schema(Object source, Map<String, String> options) throws ReflectiveOperationException {
        Class<?> map =
                source.getClass().getClassLoader().loadClass("org.apache.spark.sql.util.CaseInsensitiveStringMap");
        return source.getClass()
                .getMethod("inferSchema", map)
                .invoke(source, map.getConstructor(Map.class).newInstance(options));
    }

    private static Object call(Object target, String method) throws ReflectiveOperationException {
        return target.getClass().getMethod(method).invoke(target);
    }
}
