package org.lamina.web.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import jakarta.json.spi.JsonProvider;
import jakarta.json.stream.JsonParser;
import jakarta.json.stream.JsonParser.Event;
import jakarta.json.stream.JsonParsingException;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.ext.MessageBodyReader;
import jakarta.ws.rs.ext.Provider;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.lamina.node.settings.InvalidSetting;

/** Reads a body that is one JSON object. No error quotes a value: it may be a password. */
@Provider
public class JsonObjectReader implements MessageBodyReader<JsonObject> {
  private static final int MAX_BYTES = 64 * 1024;
  private static final String BYTE_ORDER_MARK = "\uFEFF";
  private static final JsonProvider JSON = JsonProvider.provider();

  @Override
  public boolean isReadable(
      Class<?> type, Type generic, Annotation[] annotations, MediaType media) {
    return type == JsonObject.class;
  }

  @Override
  public JsonObject readFrom(
      Class<JsonObject> type,
      Type generic,
      Annotation[] annotations,
      MediaType media,
      MultivaluedMap<String, String> headers,
      InputStream body)
      throws IOException {
    return read(body);
  }

  static JsonObject read(InputStream body) throws IOException {
    String text = text(body);
    if (text.isBlank()) {
      throw new InvalidSetting("The body is empty; it must be a JSON object");
    }
    try (JsonParser parser = JSON.createParser(new StringReader(text))) {
      return object(parser);
    } catch (InvalidSetting named) {
      throw named;
    } catch (JsonParsingException e) {
      long offset = e.getLocation().getStreamOffset();
      throw new InvalidSetting(
          "The body is not valid JSON"
              + (offset >= 0 && offset < text.length()
                  ? ", near character " + (offset + 1)
                  : ", near its end"));
    } catch (RuntimeException beyondTheParsersLimits) {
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

  /** JSON-P's own reader would not name a repeated field, nor notice text after the object. */
  private static JsonObject object(JsonParser parser) {
    if (parser.next() != Event.START_OBJECT) {
      throw new InvalidSetting("The body must be a JSON object");
    }
    Map<String, JsonValue> fields = new LinkedHashMap<>();
    while (parser.next() == Event.KEY_NAME) {
      String name = parser.getString();
      parser.next();
      if (fields.put(name, parser.getValue()) != null) {
        throw new InvalidSetting(name + " is given twice");
      }
    }
    if (parser.hasNext()) {
      throw new InvalidSetting("The body must end after its JSON object");
    }
    return JSON.createObjectBuilder(fields).build();
  }
}
