package org.lamina.node.settings;

import jakarta.json.JsonArray;
import jakarta.json.JsonNumber;
import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import jakarta.json.JsonString;
import jakarta.json.JsonStructure;
import jakarta.json.JsonValue;
import jakarta.json.spi.JsonProvider;
import java.lang.invoke.MethodType;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Makes records of an administrator's input, with JSON-B and Bean Validation. A component that is
 * itself a record has its fields flat among the others. An error names the field at fault and
 * quotes no value, which may be a password.
 */
public final class JsonRecords {
  private static final JsonProvider JSON = JsonProvider.provider();

  private JsonRecords() {}

  /**
   * A null counts as a missing field.
   *
   * @param given by name: each a JSON value, a String, a Boolean, a Number or null
   * @throws InvalidSetting if a field is unknown, is of the wrong type or breaks a constraint
   */
  public static <T extends Record> T read(
      Class<T> type, Map<String, ? extends @Nullable Object> given) {
    T record = JsonText.parse(nested(type, known(type, given)).toString(), type);
    Map<String, String> faults = Constraints.violatedBy(record);
    for (String field : fields(type).keySet()) {
      if (faults.containsKey(field)) {
        throw new InvalidSetting(field + " " + faults.get(field));
      }
    }
    return record;
  }

  /** A record's fields after a merge patch (RFC 7396), in which a null removes a field. */
  public static JsonObject patch(Record record, Map<String, ? extends @Nullable Object> changes) {
    return JSON.createMergePatch(known(record.getClass(), changes))
        .apply(JSON.createObjectBuilder(values(record)).build())
        .asJsonObject();
  }

  /**
   * Typed or stored text as JSON of each field's type. Text that is not of that type stays text,
   * for {@link #read} to refuse.
   */
  public static JsonObject fromText(Class<? extends Record> type, Map<String, String> texts) {
    Map<String, RecordComponent> fields = fields(type);
    JsonObjectBuilder json = JSON.createObjectBuilder();
    texts.forEach(
        (name, text) -> {
          RecordComponent field = fields.get(name);
          if (field == null
              || field.getType() == String.class
              || field.isAnnotationPresent(Rate.class)) {
            json.add(name, text);
          } else if (text.matches("true|false")) {
            json.add(name, Boolean.parseBoolean(text));
          } else if (text.matches("-?(\\d{1,30}|\\d{0,30}\\.\\d{1,30})(E-?\\d{1,3})?")) {
            json.add(name, new BigDecimal(text));
          } else {
            json.add(name, text);
          }
        });
    return json.build();
  }

  /** The fields by name, in the order of their declaration. */
  public static Map<String, RecordComponent> fields(Class<?> type) {
    Map<String, RecordComponent> fields = new LinkedHashMap<>();
    for (RecordComponent field : type.getRecordComponents()) {
      fields.putAll(
          field.getType().isRecord() ? fields(field.getType()) : Map.of(field.getName(), field));
    }
    return fields;
  }

  /** The values that are not null by name, in the order of their declaration. */
  public static Map<String, Object> values(Record record) {
    Map<String, Object> values = new LinkedHashMap<>();
    try {
      for (RecordComponent field : record.getClass().getRecordComponents()) {
        Object value = field.getAccessor().invoke(record);
        if (value != null) {
          values.putAll(
              value instanceof Record inner ? values(inner) : Map.of(field.getName(), value));
        }
      }
    } catch (ReflectiveOperationException notPublic) {
      throw new IllegalStateException(notPublic);
    }
    return values;
  }

  private static JsonObject known(Class<?> type, Map<String, ? extends @Nullable Object> given) {
    Set<String> names = fields(type).keySet();
    for (String name : given.keySet()) {
      if (!names.contains(name)) {
        throw InvalidSetting.unknownField(name, names);
      }
    }
    return JSON.createObjectBuilder(given).build();
  }

  private static JsonObject nested(Class<?> type, JsonObject flat) {
    JsonObjectBuilder json = JSON.createObjectBuilder();
    for (RecordComponent field : type.getRecordComponents()) {
      JsonValue value = flat.getOrDefault(field.getName(), JsonValue.NULL);
      if (field.getType().isRecord()) {
        json.add(field.getName(), nested(field.getType(), flat));
      } else if (!value.equals(JsonValue.NULL)) {
        json.add(field.getName(), exact(field, value));
      }
    }
    return json.build();
  }

  /** Refuses what JSON-B would convert: "5" or 5.5 for a whole number, 5 for a string. */
  private static JsonValue exact(RecordComponent field, JsonValue value) {
    Class<?> type = MethodType.methodType(field.getType()).wrap().returnType();
    if (type == List.class) {
      require(
          value instanceof JsonArray items && items.stream().allMatch(JsonString.class::isInstance),
          field,
          "an array of texts");
      return value;
    }
    require(!(value instanceof JsonStructure), field, "a single value, not an object or array");
    if (type == String.class) {
      require(value instanceof JsonString, field, "a string");
    } else if (type == Boolean.class) {
      require(
          value.equals(JsonValue.TRUE) || value.equals(JsonValue.FALSE), field, "true or false");
    } else if (type == Double.class) {
      require(
          value instanceof JsonNumber number && Double.isFinite(number.doubleValue()),
          field,
          "a number");
    } else if (value instanceof JsonString text && field.isAnnotationPresent(Rate.class)) {
      return JSON.createValue(BitRate.parse(field.getName(), text.getString()));
    } else {
      return JSON.createValue(whole(field, value, type == Integer.class));
    }
    return value;
  }

  private static long whole(RecordComponent field, JsonValue value, boolean isInt) {
    String kind = "a whole number no greater than " + (isInt ? Integer.MAX_VALUE : Long.MAX_VALUE);
    require(value instanceof JsonNumber, field, kind);
    try {
      return isInt ? ((JsonNumber) value).intValueExact() : ((JsonNumber) value).longValueExact();
    } catch (ArithmeticException inexact) {
      throw new InvalidSetting(field.getName() + " must be " + kind);
    }
  }

  private static void require(boolean fits, RecordComponent field, String kind) {
    if (!fits) {
      throw new InvalidSetting(field.getName() + " must be " + kind);
    }
  }
}
