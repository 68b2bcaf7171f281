package org.lamina.web.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.json.Json;
import jakarta.json.JsonException;
import jakarta.json.stream.JsonParser;
import jakarta.json.stream.JsonParser.Event;
import jakarta.json.stream.JsonParsingException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.node.settings.InvalidSetting;

/** Reads a body that is one flat JSON object. No error quotes a value: it may be a password. */
final class JsonFields {
  static final int MAX_BYTES = 64 * 1024;
  private static final String BYTE_ORDER_MARK = "\uFEFF";

  private JsonFields() {}

  /** The fields in their order, each a String, a BigDecimal, a Boolean or null. */
  static Map<String, @Nullable Object> read(InputStream body) throws IOException {
    return read(body, List.of());
  }

  /** The same, with each of the fields that are named a List of Strings, or null. */
  static Map<String, @Nullable Object> read(InputStream body, List<String> lists)
      throws IOException {
    String text = text(body);
    if (text.isBlank()) {
      throw new InvalidSetting("The body is empty; it must be a JSON object");
    }
    try (JsonParser parser = Json.createParser(new StringReader(text))) {
      return fields(parser, lists);
    } catch (JsonParsingException e) {
      long offset = e.getLocation().getStreamOffset();
      throw new InvalidSetting(
          "The body is not valid JSON"
              + (offset >= 0 && offset < text.length()
                  ? ", near character " + (offset + 1)
                  : ", near its end"));
    } catch (JsonException | NumberFormatException | UnsupportedOperationException e) {
      throw new InvalidSetting("The body is not valid JSON, or has a number that is too long");
    }
  }

  private static String text(InputStream body) throws IOException {
    byte[] bytes = body.readNBytes(MAX_BYTES + 1);
    if (bytes.length > MAX_BYTES) {
      throw new InvalidSetting("The body must have at most " + MAX_BYTES + " bytes");
    }
    try {
      String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      return text.startsWith(BYTE_ORDER_MARK) ? text.substring(1) : text;
    } catch (CharacterCodingException e) {
      throw new InvalidSetting("The body must be in UTF-8");
    }
  }

  private static Map<String, @Nullable Object> fields(JsonParser parser, List<String> lists) {
    if (parser.next() != Event.START_OBJECT) {
      throw new InvalidSetting("The body must be a JSON object");
    }
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    while (parser.next() == Event.KEY_NAME) {
      String name = parser.getString();
      if (fields.containsKey(name)) {
        throw new InvalidSetting(name + " is given twice");
      }
      fields.put(name, lists.contains(name) ? texts(name, parser) : value(name, parser));
    }
    if (parser.hasNext()) {
      throw new InvalidSetting("The body must end after its JSON object");
    }
    return fields;
  }

  private static @Nullable List<String> texts(String name, JsonParser parser) {
    Event first = parser.next();
    if (first == Event.VALUE_NULL) {
      return null;
    }
    if (first == Event.START_ARRAY) {
      List<String> texts = new ArrayList<>();
      Event next = parser.next();
      for (; next == Event.VALUE_STRING; next = parser.next()) {
        texts.add(parser.getString());
      }
      if (next == Event.END_ARRAY) {
        return texts;
      }
    }
    throw new InvalidSetting(name + " must be an array of texts");
  }

  private static @Nullable Object value(String name, JsonParser parser) {
    return switch (parser.next()) {
      case VALUE_STRING -> parser.getString();
      case VALUE_NUMBER -> parser.getBigDecimal();
      case VALUE_TRUE -> true;
      case VALUE_FALSE -> false;
      case VALUE_NULL -> null;
      default -> throw new InvalidSetting(name + " must be a single value, not an object or array");
    };
  }
}
