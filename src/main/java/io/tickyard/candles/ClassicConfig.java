package io.tickyard.candles;

import io.tickyard.errors.TickyardException;
import io.tickyard.market.Choices;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** The classic form's settings, from a Hadoop-style XML file. */
final class ClassicConfig {
    static final String WIDTH = "candle.width";
    static final String DATE_FROM = "candle.date.from";
    static final String DATE_TO = "candle.date.to";
    static final String TIME_FROM = "candle.time.from";
    static final String TIME_TO = "candle.time.to";
    static final String SECURITIES = "candle.securities";

    static final Map<String, String> DEFAULTS = Map.of(
            WIDTH, "300000",
            DATE_FROM, "19000101",
            DATE_TO, "20200101",
            TIME_FROM, "1000",
            TIME_TO, "1800",
            SECURITIES, ".*");

    /** Settings of the clusters that these files were written for. */
    private static final Pattern IGNORED =
            Pattern.compile("candle\\.num\\.reducers|(?:mapreduce|mapred|spark|hadoop|yarn|dfs|fs|io)\\..+");

    private static final int DEEPEST = 16;
    private static final String FORM =
            "<configuration><property><name>…</name><value>…</value></property></configuration>";

    private ClassicConfig() {}

    /** The settings that the file gives. As in Hadoop, an empty value gives none. */
    static Map<String, String> parse(String xml) {
        Map<String, String> settings = new TreeMap<>();
        Element root = root(xml);
        requireTag(root, "configuration");
        for (Element property : children(root)) {
            requireTag(property, "property");
            String name = text(property, "name").toLowerCase(Locale.ROOT);
            String value = text(property, "value");
            if (IGNORED.matcher(name).matches()) {
                continue;
            }
            if (!DEFAULTS.containsKey(name)) {
                throw Choices.unknown("property in config", name, new TreeSet<>(DEFAULTS.keySet()));
            }
            if (!value.isEmpty()
                    && !settings.computeIfAbsent(name, key -> value).equals(value)) {
                throw TickyardException.invalid(name, value, "config also gives it another value; keep one");
            }
        }
        return settings;
    }

    private static Element root(String xml) {
        if (xml.isBlank()) {
            throw TickyardException.invalid("config is empty. Use " + FORM + ", or the preset classic.");
        }
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            factory.setAttribute("jdk.xml.maxElementDepth", DEEPEST);
            DocumentBuilder builder = factory.newDocumentBuilder();
            builder.setErrorHandler(new DefaultHandler());
            return builder.parse(new InputSource(new StringReader(xml.stripLeading())))
                    .getDocumentElement();
        } catch (SAXParseException e) {
            if (xml.contains("<!DOCTYPE")) {
                throw TickyardException.invalid("config has a DOCTYPE. DTDs and entities are not read; remove it.");
            }
            throw TickyardException.invalid("config is not valid XML at line " + e.getLineNumber() + ", column "
                    + e.getColumnNumber() + ": " + e.getMessage() + " Use " + FORM + "; with curl, -F config=@NAME.");
        } catch (SAXException | IOException | ParserConfigurationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static void requireTag(Element element, String tag) {
        if (!element.getTagName().equals(tag)) {
            throw TickyardException.invalid("element in config", element.getTagName(), "use " + FORM);
        }
    }

    private static String text(Element property, String tag) {
        List<Element> found = children(property).stream()
                .filter(child -> child.getTagName().equals(tag))
                .toList();
        if (found.size() != 1) {
            throw TickyardException.invalid("Each property in config needs one <" + tag + ">. Use " + FORM + ".");
        }
        return found.get(0).getTextContent().strip();
    }

    private static List<Element> children(Element parent) {
        List<Element> children = new ArrayList<>();
        for (Node child = parent.getFirstChild(); child != null; child = child.getNextSibling()) {
            if (child instanceof Element element) {
                children.add(element);
            }
        }
        return children;
    }
}
