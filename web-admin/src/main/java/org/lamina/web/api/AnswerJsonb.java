package org.lamina.web.api;

import jakarta.json.bind.Jsonb;
import jakarta.json.bind.JsonbBuilder;
import jakarta.json.bind.JsonbConfig;
import jakarta.json.bind.serializer.JsonbSerializer;
import jakarta.json.bind.serializer.SerializationContext;
import jakarta.json.stream.JsonGenerator;
import jakarta.ws.rs.ext.ContextResolver;
import jakarta.ws.rs.ext.Provider;
import java.util.Map;
import org.lamina.node.settings.JsonRecords;

/**
 * The JSON-B that writes answers. It has an origin's settings flat among its other fields, without
 * the flags that are not set. Yasson would pass over an annotation to that effect inside a list.
 */
@Provider
public class AnswerJsonb implements ContextResolver<Jsonb> {
  static final Jsonb JSONB =
      JsonbBuilder.create(new JsonbConfig().withSerializers(new FlatOrigin()));

  @Override
  public Jsonb getContext(Class<?> type) {
    return JSONB;
  }

  private static final class FlatOrigin implements JsonbSerializer<OriginJson> {
    @Override
    public void serialize(OriginJson origin, JsonGenerator json, SerializationContext context) {
      Map<String, Object> values = JsonRecords.values(origin);
      values.values().removeIf(Boolean.FALSE::equals);
      context.serialize(values, json);
    }
  }
}
