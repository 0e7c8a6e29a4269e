package io.tickyard.alpaca.pages;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tickyard.alpaca.json.Rfc3339;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Turns one symbol's day of auctions into a record for each print. */
final class AuctionDay {
    private AuctionDay() {}

    /** The prints in order of time, each with its date and its auction. A day that has no such lists stands for itself. */
    static List<JsonNode> prints(JsonNode day, boolean descending) {
        List<JsonNode> prints = new ArrayList<>();
        for (String auction : List.of("open", "close")) {
            JsonNode list = day.path(auction.substring(0, 1));
            if (!day.isObject() || !(list.isArray() || list.isNull() || list.isMissingNode())) {
                return List.of(day);
            }
            for (JsonNode print : list) {
                prints.add(
                        print instanceof ObjectNode fields
                                ? fields.put("auction", auction).set("d", day.get("d"))
                                : print);
            }
        }
        Rfc3339 times = new Rfc3339();
        Comparator<JsonNode> byTime = Comparator.comparingLong(print -> {
            char[] text = print.path("t").asText().toCharArray();
            return times.parse(text, 0, text.length);
        });
        prints.sort(descending ? byTime.reversed() : byTime);
        return prints;
    }
}
