package io.tickyard.storage.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** The layout of a classic result: one file for each symbol, named after it, and all of them in one zip. */
final class SymbolFiles {
    static final OutputLayout LAYOUT =
            new OutputLayout(List.of(new OutputLayout.Partition("symbol", null)), List.of(), OutputLayout.UNLIMITED);

    private static final Pattern UNSAFE = Pattern.compile("[^\\p{L}\\p{N}._@=+-]|^[.-]|\\.(?=\\.|$)");
    private static final Pattern DEVICE = Pattern.compile("(?i)con|prn|aux|nul|com\\d|lpt\\d");
    private static final int LONGEST_STEM = 60;

    private SymbolFiles() {}

    /** Names that unpack safely on any system, and stay apart where case is ignored. */
    static List<Manifest.Part> name(List<Manifest.Part> parts) {
        Map<String, Integer> uses = new HashMap<>();
        List<Manifest.Part> named = new ArrayList<>();
        for (Manifest.Part part : parts) {
            String stem = UNSAFE.matcher(part.partition().getOrDefault("symbol", "empty"))
                    .replaceAll("_");
            stem = stem.substring(
                    0, stem.offsetByCodePoints(0, Math.min(stem.codePointCount(0, stem.length()), LONGEST_STEM)));
            int use = uses.merge(stem.toLowerCase(Locale.ROOT), 1, Integer::sum);
            String suffix = use > 1 || DEVICE.matcher(stem).matches() ? "~" + use : "";
            named.add(new Manifest.Part(part.file().shownAs(stem + suffix + ".csv"), part.parquet(), part.partition()));
        }
        return named;
    }

    /** If this fails, the zip is left without its directory, and so does not look whole. */
    static void zip(StoredResult result, OutputStream out) throws IOException {
        ZipOutputStream zip = new ZipOutputStream(out, UTF_8);
        for (Manifest.Part part : result.manifest().parts()) {
            if (part.file().rows() > 0) {
                zip.putNextEntry(new ZipEntry(part.file().name()));
                try (InputStream in = result.folder().read(part.file().location())) {
                    in.transferTo(zip);
                }
            }
        }
        zip.close();
    }
}
