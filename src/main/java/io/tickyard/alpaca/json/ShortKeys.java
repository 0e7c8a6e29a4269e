package io.tickyard.alpaca.json;

import java.util.List;

/** Tells which of some known fields comes next, without making a string of its name. */
public final class ShortKeys {
    /** A key of one letter has that letter's slot. Longer ones are hashed into as many again. */
    private static final int LETTERS = 128;

    private static final int SLOTS = 2 * LETTERS;

    private final int[] packed = new int[SLOTS];
    /** A key's place in the list, plus one; 0 in a free slot. */
    private final int[] places = new int[SLOTS];

    /** Takes a few dozen at most. One of over three letters is never found. */
    public ShortKeys(List<String> keys) {
        for (int place = 0; place < keys.size(); place++) {
            if (keys.get(place).length() <= FastJson.LONGEST_KEY) {
                int key = keys.get(place).chars().reduce(0, (letters, letter) -> (letters << Byte.SIZE) | letter);
                int slot = slotOf(key);
                packed[slot] = key;
                places[slot] = place + 1;
            }
        }
    }

    /** Consumes a field's name and its colon, and returns its place in the list. An unknown one is unusual. */
    public int next(FastJson json) {
        int place = places[slotOf(json.shortKey())];
        FastJson.require(place > 0);
        return place - 1;
    }

    private int slotOf(int key) {
        if (key < LETTERS) {
            return key;
        }
        int slot = LETTERS | ((key * 0x9E3779B1) >>> (Integer.SIZE - Byte.SIZE));
        while (packed[slot] != key && places[slot] != 0) {
            slot = LETTERS | ((slot + 1) % SLOTS);
        }
        return slot;
    }
}
