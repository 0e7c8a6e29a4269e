package io.tickyard.simulator.data;

/**
 * One record, ready to serve.
 *
 * @param key what a reply lists it under: its symbol, or a corporate action's type key
 * @param weight how much of a page's capacity it takes: the number of minute bars in an intraday bar, otherwise 1
 */
public record Row(String key, long time, int weight, String json) {}
