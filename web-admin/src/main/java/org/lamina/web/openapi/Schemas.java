package org.lamina.web.openapi;

import jakarta.json.JsonObject;
import jakarta.validation.constraints.NotNull;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.media.Schema.SchemaType;
import org.lamina.node.origin.OriginSettings;
import org.lamina.node.settings.Rate;

/** The schemas of Java types as JSON-B writes them. A record without type arguments is named. */
final class Schemas {
  private final Map<String, Schema> named = new TreeMap<>();
  private final Map<Class<?>, String> names = new HashMap<>();

  static Schema of(SchemaType type) {
    return OASFactory.createSchema().type(type);
  }

  Map<String, Schema> named() {
    return named;
  }

  Schema of(Type type) {
    return of(type, Map.of());
  }

  private Schema of(Type type, Map<Type, Type> bound) {
    if (type instanceof ParameterizedType generic) {
      return ofGeneric(generic, bound);
    }
    if (type instanceof Class<?> plain) {
      return plain.isRecord() ? reference(plain) : ofValue(plain);
    }
    Type argument = bound.get(type);
    return argument == null ? OASFactory.createSchema() : of(argument);
  }

  private Schema ofGeneric(ParameterizedType type, Map<Type, Type> bound) {
    Class<?> raw = (Class<?>) type.getRawType();
    Type[] arguments = type.getActualTypeArguments();
    if (Collection.class.isAssignableFrom(raw)) {
      return of(SchemaType.ARRAY).items(of(arguments[0], bound));
    }
    if (!raw.isRecord()) {
      return of(SchemaType.OBJECT);
    }
    Map<Type, Type> own = new HashMap<>();
    for (int i = 0; i < arguments.length; i++) {
      own.put(raw.getTypeParameters()[i], bound.getOrDefault(arguments[i], arguments[i]));
    }
    return fields(raw, own);
  }

  private Schema ofValue(Class<?> type) {
    if (Set.of(int.class, Integer.class, long.class, Long.class).contains(type)) {
      return of(SchemaType.INTEGER).format("int64");
    }
    if (type == double.class || Number.class.isAssignableFrom(type)) {
      return of(SchemaType.NUMBER);
    }
    if (type == boolean.class || type == Boolean.class) {
      return of(SchemaType.BOOLEAN);
    }
    if (type == JsonObject.class) {
      return of(SchemaType.OBJECT);
    }
    if (type == Instant.class) {
      return of(SchemaType.STRING).format("date-time");
    }
    if (type == String.class || type == UUID.class || type.isEnum()) {
      return of(SchemaType.STRING);
    }
    return type.isArray()
        ? of(SchemaType.ARRAY).items(of(type.getComponentType()))
        : OASFactory.createSchema();
  }

  private Schema reference(Class<?> record) {
    String name = names.get(record);
    if (name == null) {
      name = record.getSimpleName().replaceFirst("Json$", "");
      if (names.containsValue(name)) {
        name = record.getName().replaceAll(".*\\.|Json|Resource|\\$", "");
      }
      names.put(record, name);
      named.put(name, fields(record, Map.of()));
    }
    return OASFactory.createSchema().ref("#/components/schemas/" + name);
  }

  /** A record's schema in place, and not by its name. */
  Schema fields(Class<?> record) {
    return fields(record, Map.of());
  }

  private Schema fields(Class<?> record, Map<Type, Type> bound) {
    Schema object = of(SchemaType.OBJECT);
    for (RecordComponent field : record.getRecordComponents()) {
      if (field.getType() == OriginSettings.class) {
        fields(OriginSettings.class).getProperties().forEach(object::addProperty);
      } else {
        object.addProperty(field.getName(), ofField(field, bound));
      }
      if (field.getAccessor().isAnnotationPresent(NotNull.class)) {
        object.addRequired(field.getName());
      }
    }
    return object;
  }

  private Schema ofField(RecordComponent field, Map<Type, Type> bound) {
    Schema schema = of(field.getGenericType(), bound);
    if (field.isAnnotationPresent(Rate.class)) {
      schema =
          OASFactory.createSchema()
              .addOneOf(schema.description("Bits a second"))
              .addOneOf(of(SchemaType.STRING).description("Such as 1.5M"));
    }
    var stated =
        field
            .getAccessor()
            .getAnnotation(org.eclipse.microprofile.openapi.annotations.media.Schema.class);
    if (stated != null) {
      schema.setDescription(stated.description().isEmpty() ? null : stated.description());
      if (stated.writeOnly()) {
        schema.writeOnly(true).format(stated.format());
      }
      for (String choice : stated.enumeration()) {
        schema.addEnumeration(choice);
      }
      if (!stated.defaultValue().isEmpty()) {
        schema.setDefaultValue(
            schema.getType() == SchemaType.INTEGER
                ? Long.valueOf(stated.defaultValue())
                : stated.defaultValue());
      }
    }
    return schema;
  }
}
