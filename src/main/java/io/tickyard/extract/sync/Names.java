package io.tickyard.extract.sync;

import java.util.Map;
import java.util.Set;

/**
 * What Alpaca's renames say of some symbols.
 *
 * @param others by symbol, the other tickers of its companies
 * @param firstDay those that a company has taken today. Until tomorrow, they give the past of their earlier holders
 */
public record Names(Map<String, Set<String>> others, Set<String> firstDay) {}
