package io.tickyard.simulator.data;

import java.time.LocalDate;
import java.util.List;

/** Writes a minute's trades and quotes. */
final class Ticks {
    private static final long PAST_DOUBLE_PRECISION = (1L << 53) + 1;
    private static final long QUOTES_IN_SHARES_SINCE = Asset.STOCK.startOf(LocalDate.of(2025, 11, 3));
    private static final List<String> UPDATES = List.of("canceled", "incorrect", "corrected");

    /** Oddities that involve an even-numbered trade and the next, and leave their total size as it was. */
    private enum Pairing {
        NONE,
        LOOK_ALIKE,
        ZERO_SIZE,
        SAME_ID
    }

    private Ticks() {}

    /** A look-alike has the time of the trade that it copies. */
    static long timeOf(Minute minute, int trade) {
        int leader = trade - trade % 2;
        return minute.timeOf(pairing(minute, leader) == Pairing.LOOK_ALIKE ? leader : trade, minute.trades());
    }

    static Row trade(Minute minute, int trade) {
        Instrument instrument = minute.instrument();
        int leader = trade - trade % 2;
        Pairing pairing = pairing(minute, leader);
        int model = pairing == Pairing.LOOK_ALIKE ? leader : trade;
        long units = switch (pairing) {
            case LOOK_ALIKE -> minute.volume(leader, 2) / 2;
            case ZERO_SIZE -> trade == leader ? 0 : minute.volume(leader, 2);
            case NONE, SAME_ID -> minute.volume(trade, 1);
        };
        long time = timeOf(minute, trade);
        long id = id(minute, pairing == Pairing.SAME_ID ? leader : trade);
        Noise noise = minute.noise().at(5).at(model);
        RecordText text = new RecordText(time)
                .decimal("p", instrument.price(minute.price(model)))
                .decimal("s", instrument.size(units));
        switch (instrument.asset()) {
            case OPTION -> text.letter("x", noise.pick(0, "ABCIMNQWX")).letter("c", noise.pick(1, "IIIISafgG"));
            case CRYPTO -> text.integer("i", id).letter("tks", noise.pick(0, "BS"));
            case STOCK -> {
                boolean ordinary = !minute.setsPrice(model);
                text.letter("x", noise.pick(0, instrument.variant().exchanges()))
                        .letters("c", conditions(minute, noise, ordinary && units < 100))
                        .integer("i", id)
                        .letter("z", instrument.tape());
                if (ordinary && noise.oneIn(2, 500)) {
                    text.text("u", UPDATES.get(noise.below(3, UPDATES.size())));
                }
            }
        }
        return new Row(instrument.symbol(), time, 1, text.finish());
    }

    static Row quote(Minute minute, int quote, int quotes) {
        Instrument instrument = minute.instrument();
        Noise noise = minute.noise().at(6).at(quote);
        long time = minute.timeOf(quote, quotes);
        long traded = minute.price(quote / instrument.quotesPerTrade());
        int spread = 2 + (int) (traded / 10_000);
        RecordText text = new RecordText(time)
                .decimal("bp", instrument.price(traded - noise.below(0, spread)))
                .decimal("ap", instrument.price(traded + 1 + noise.below(1, spread)));
        if (instrument.asset() == Asset.CRYPTO) {
            text.decimal("bs", instrument.size(1L + noise.below(2, 4 * instrument.meanSize())))
                    .decimal("as", instrument.size(1L + noise.below(3, 4 * instrument.meanSize())));
        } else {
            long lot = time < QUOTES_IN_SHARES_SINCE ? 1 : 100;
            text.integer("bs", lot * (1 + noise.below(2, 9)))
                    .integer("as", lot * (1 + noise.below(3, 9)))
                    .letter("bx", noise.pick(4, instrument.variant().exchanges()))
                    .letter("ax", noise.pick(5, instrument.variant().exchanges()))
                    .letters("c", "R")
                    .letter("z", instrument.tape());
        }
        return new Row(instrument.symbol(), time, 1, text.finish());
    }

    private static Pairing pairing(Minute minute, int leader) {
        int draw = minute.noise().at(7).below(leader, 100);
        if (draw >= 8 || minute.setsPrice(leader) || minute.setsPrice(leader + 1)) {
            return Pairing.NONE;
        }
        if (draw < 5) {
            return minute.volume(leader, 2) % 2 == 0 ? Pairing.LOOK_ALIKE : Pairing.NONE;
        }
        return draw == 5 && minute.instrument().asset() == Asset.STOCK ? Pairing.ZERO_SIZE : Pairing.SAME_ID;
    }

    /** Large ids are odd, so that a reader who passes them through a double gets them wrong. */
    private static long id(Minute minute, int trade) {
        long sequence = 1L + minute.first() + trade;
        return minute.noise().at(8).oneIn(trade, 10) ? PAST_DOUBLE_PRECISION + 2 * sequence : sequence;
    }

    private static String conditions(Minute minute, Noise noise, boolean oddLot) {
        return (minute.instrument().tape() == 'C' ? "@" : " ")
                + (noise.oneIn(1, 5) ? "F" : "")
                + (minute.regular() ? "" : "T")
                + (oddLot ? "I" : "");
    }
}
