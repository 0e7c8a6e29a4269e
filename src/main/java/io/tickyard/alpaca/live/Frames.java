package io.tickyard.alpaca.live;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.node.TextNode;
import io.tickyard.alpaca.json.Rfc3339;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Splits frames into messages, leaving the text of each as it is. Not thread-safe. */
final class Frames {
    private static final JsonFactory JSON = new JsonFactory();

    private final Rfc3339 times = new Rfc3339();

    List<LiveMessage> split(String frame) {
        List<LiveMessage> messages = new ArrayList<>();
        try (JsonParser json = JSON.createParser(frame.toCharArray())) {
            if (json.nextToken() == JsonToken.START_ARRAY) {
                while (json.nextToken() != JsonToken.END_ARRAY) {
                    messages.add(read(json, frame));
                }
                if (json.nextToken() == null) {
                    return messages;
                }
            }
        } catch (IOException e) {
            return unreadable(frame);
        }
        return unreadable(frame);
    }

    private static List<LiveMessage> unreadable(String frame) {
        return List.of(new LiveMessage("", "", LiveMessage.NO_TIME, new TextNode(frame).toString()));
    }

    private LiveMessage read(JsonParser json, String frame) throws IOException {
        int start = (int) json.currentTokenLocation().getCharOffset();
        String type = "";
        String symbol = "";
        long time = LiveMessage.NO_TIME;
        if (json.hasToken(JsonToken.START_OBJECT)) {
            for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
                switch (json.nextToken() == JsonToken.VALUE_STRING ? key : "") {
                    case "T" -> type = json.getText();
                    case "S" -> symbol = json.getText();
                    case "t" ->
                        time = times.parse(json.getTextCharacters(), json.getTextOffset(), json.getTextLength());
                    default -> json.skipChildren();
                }
            }
        }
        json.skipChildren().finishToken();
        return new LiveMessage(type, symbol, time, frame.substring(start, (int)
                json.currentLocation().getCharOffset()));
    }
}
