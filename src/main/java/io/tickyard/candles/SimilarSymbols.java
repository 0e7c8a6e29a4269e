package io.tickyard.candles;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import com.google.common.base.CharMatcher;
import java.text.Normalizer;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;

/**
 * Finds symbols that may be one, spelled in several ways. They are never merged, because spelling can be all that tells
 * two securities apart: {@code BCpC} is a preferred share, and {@code BCPC} another company.
 */
final class SimilarSymbols {
    private static final CharMatcher STRAY = CharMatcher.anyOf(".,;:'\"").or(CharMatcher.whitespace());

    private SimilarSymbols() {}

    /** Groups that differ only in case, in Unicode form or width, or by punctuation at their ends. */
    static List<List<String>> among(Collection<String> symbols) {
        return symbols.stream().collect(groupingBy(SimilarSymbols::fold, TreeMap::new, toList())).values().stream()
                .filter(group -> group.size() > 1)
                .toList();
    }

    private static String fold(String symbol) {
        return STRAY.trimFrom(Normalizer.normalize(symbol, Normalizer.Form.NFKC))
                .toUpperCase(Locale.ROOT);
    }
}
