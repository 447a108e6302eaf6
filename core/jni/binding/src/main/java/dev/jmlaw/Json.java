package dev.jmlaw;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.Map;

/** Writes JSON. A library for it would join every build's plugin classpath, and could clash there. */
final class Json {
    private Json() {}

    /** Leaves out a map's null values, and writes what has no JSON type as a string. */
    static String write(Object value) {
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .filter(entry -> entry.getValue() != null)
                    .map(entry -> write(entry.getKey()) + ":" + write(entry.getValue()))
                    .collect(joining(",", "{", "}"));
        }
        if (value instanceof Collection<?> items) {
            return items.stream().map(Json::write).collect(joining(",", "[", "]"));
        }
        return value instanceof Integer || value instanceof Boolean ? value.toString() : quote(value.toString());
    }

    private static String quote(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        for (char c : text.toCharArray()) {
            if (c < ' ' || c == '"' || c == '\\') {
                quoted.append(String.format("\\u%04x", (int) c));
            } else {
                quoted.append(c);
            }
        }
        return quoted.append('"').toString();
    }
}
