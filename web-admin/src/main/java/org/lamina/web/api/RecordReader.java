package org.lamina.web.api;

import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.UriInfo;
import jakarta.ws.rs.ext.MessageBodyReader;
import jakarta.ws.rs.ext.Provider;
import java.io.IOException;
import java.io.InputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.settings.JsonRecords;

/** Reads and validates every body that a route takes as a record. */
@Provider
public class RecordReader implements MessageBodyReader<Record> {
  @Context private UriInfo address;

  @Override
  public boolean isReadable(
      Class<?> type, Type generic, Annotation[] annotations, MediaType media) {
    return type.isRecord();
  }

  @Override
  public Record readFrom(
      Class<Record> type,
      Type generic,
      Annotation[] annotations,
      MediaType media,
      MultivaluedMap<String, String> headers,
      InputStream body)
      throws IOException {
    return read(type, body, address.getPathParameters().getFirst("name"));
  }

  static <T extends Record> T read(Class<T> type, InputStream body, @Nullable String nameInAddress)
      throws IOException {
    Map<String, JsonValue> fields = new LinkedHashMap<>(JsonObjectReader.read(body));
    Echoed echoed = type.getAnnotation(Echoed.class);
    if (echoed != null) {
      JsonValue name = fields.getOrDefault("name", JsonValue.NULL);
      if (!name.equals(JsonValue.NULL)
          && !(name instanceof JsonString text && text.getString().equals(nameInAddress))) {
        throw new InvalidSetting("name must be the one in the address, or be left out");
      }
      List.of(echoed.value()).forEach(fields::remove);
    }
    return JsonRecords.read(type, fields);
  }
}
