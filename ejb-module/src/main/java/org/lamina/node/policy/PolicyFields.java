package org.lamina.node.policy;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lamina.node.settings.FieldType;
import org.lamina.node.settings.InvalidSetting;

/** A {@link Policy} as named values, one for each of its components. */
public final class PolicyFields {
  private static final RecordComponent[] COMPONENTS = Policy.class.getRecordComponents();

  private PolicyFields() {}

  /** The values, in the order of their declaration. */
  public static Map<String, Object> of(Policy policy) {
    Map<String, Object> fields = new LinkedHashMap<>();
    try {
      for (RecordComponent component : COMPONENTS) {
        fields.put(component.getName(), component.getAccessor().invoke(policy));
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
    return fields;
  }

  /** The fields that differ, in the order of their declaration. */
  public static List<PolicyChange.Field> differences(Policy before, Policy after) {
    Map<String, Object> then = of(after);
    return of(before).entrySet().stream()
        .filter(field -> !field.getValue().equals(then.get(field.getKey())))
        .map(
            field ->
                new PolicyChange.Field(
                    field.getKey(),
                    field.getValue().toString(),
                    String.valueOf(then.get(field.getKey()))))
        .toList();
  }

  /**
   * A field's value, from text such as its history holds.
   *
   * @throws InvalidSetting if the text is not of the field's type
   */
  public static Object value(String name, String text) {
    return typeOf(name).parse(name, text);
  }

  /** The changes that set fields to stored text. One that had its default has it again. */
  static Map<String, @Nullable Object> restoring(Map<String, String> stored) {
    Map<String, Object> defaults = of(Policy.DEFAULT);
    Map<String, @Nullable Object> changes = new LinkedHashMap<>();
    stored.forEach(
        (name, text) -> {
          Object value = value(name, text);
          changes.put(name, value.equals(defaults.get(name)) ? null : value);
        });
    return changes;
  }

  /** The policy with some fields changed. Null sets a field back to its default. */
  static Policy patch(Policy policy, Map<String, @Nullable Object> changes) {
    Map<String, Object> fields = of(policy);
    Map<String, Object> defaults = of(Policy.DEFAULT);
    changes.forEach(
        (name, value) -> {
          FieldType type = typeOf(name);
          fields.put(
              name,
              value == null
                  ? Objects.requireNonNull(defaults.get(name))
                  : type.accept(name, value));
        });
    return build(fields);
  }

  /** Reads stored text. A missing field has its default, and an unknown one is passed over. */
  static Policy parse(Map<String, String> stored) {
    Map<String, Object> fields = of(Policy.DEFAULT);
    fields.replaceAll(
        (name, fallback) -> {
          String text = stored.get(name);
          return text == null ? fallback : typeOf(name).parse(name, text);
        });
    return build(fields);
  }

  private static FieldType typeOf(String name) {
    for (RecordComponent component : COMPONENTS) {
      if (component.getName().equals(name)) {
        return FieldType.of(component.getType());
      }
    }
    throw InvalidSetting.unknownField(name, of(Policy.DEFAULT).keySet());
  }

  private static Policy build(Map<String, Object> fields) {
    Class<?>[] types =
        Arrays.stream(COMPONENTS).map(RecordComponent::getType).toArray(Class<?>[]::new);
    try {
      return Policy.class.getConstructor(types).newInstance(fields.values().toArray());
    } catch (InvocationTargetException e) {
      throw e.getCause() instanceof InvalidSetting invalid ? invalid : new IllegalStateException(e);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
