package io.tickyard.soak;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;

/** Spreads happenings over the nights at random. Each kind comes at least once, however short the year. */
final class Deck<C extends Deck.Card> {

    /** Nothing is dealt for the last nights, so that what had to wait still has its turn. */
    private static final int SPARE_NIGHTS = 10;

    interface Card {
        int aYear();
    }

    private record Dealt<C>(int night, C card) {}

    private final List<Dealt<C>> waiting = new ArrayList<>();

    /** @param years how many years' worth of them to deal */
    Deck(List<C> kinds, int nights, double years, Random random) {
        for (C kind : kinds) {
            for (int i = 0; i < Math.ceil(kind.aYear() * years); i++) {
                waiting.add(new Dealt<>(1 + random.nextInt(nights - SPARE_NIGHTS), kind));
            }
        }
        waiting.sort(Comparator.comparingInt(Dealt::night));
    }

    /** Offers those that are due. One that cannot happen yet is offered again the next night. */
    void play(int night, Predicate<C> happens) {
        for (Iterator<Dealt<C>> cards = waiting.iterator(); cards.hasNext(); ) {
            Dealt<C> dealt = cards.next();
            if (dealt.night <= night && happens.test(dealt.card)) {
                cards.remove();
            }
        }
    }

    /** Takes the first that is due. */
    Optional<C> draw(int night) {
        return waiting.isEmpty() || waiting.get(0).night > night
                ? Optional.empty()
                : Optional.of(waiting.remove(0).card);
    }
}
