package io.tickyard.webhooks;

import java.time.Instant;
import java.util.Collection;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * Something that has happened.
 *
 * @param key the same whenever this very thing is reported, and for no other
 * @param text one line for people, which may hold users' text
 * @param data the facts for programs
 * @param notified the webhooks that get it whatever their events
 */
public record Notice(String key, NoticeType event, String text, Object data, Collection<String> notified) {
    private static final int LONGEST_TEXT = 1000;
    private static final int ID_LENGTH = 32;

    /** What is posted. {@code mrkdwn} tells Slack that the text has no markup. */
    record NoticeBody(NoticeType type, Instant timestamp, String text, boolean mrkdwn, Object data) {}

    String id() {
        return "msg_" + DigestUtils.sha256Hex(event.label() + " " + key).substring(0, ID_LENGTH);
    }

    NoticeBody body(Instant now) {
        return new NoticeBody(event, now, plain(text), false, data);
    }

    /** Slack takes what is in angle brackets for a link or a mention; other chats take a word after an at sign for one. */
    private static String plain(String text) {
        String line = text.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]+", " ");
        if (line.codePointCount(0, line.length()) > LONGEST_TEXT) {
            line = line.substring(0, line.offsetByCodePoints(0, LONGEST_TEXT)) + "…";
        }
        return line.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("@", "@\u200b");
    }
}
