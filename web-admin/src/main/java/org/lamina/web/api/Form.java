package org.lamina.web.api;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.node.settings.BitRate;
import org.lamina.node.settings.FieldType;
import org.lamina.node.settings.InvalidSetting;

/** The fields of a PUT of something that has a name. A null counts as a missing field. */
record Form(Map<String, @Nullable Object> fields) {
  /**
   * @param measured a GET shows these, so a PUT passes over them
   */
  void check(String name, List<String> known, List<String> measured) {
    for (String field : fields.keySet()) {
      if (!known.contains(field) && !measured.contains(field)) {
        throw InvalidSetting.unknownField(field, known);
      }
    }
    String ownName = text("name");
    if (ownName != null && !ownName.equals(name)) {
      throw new InvalidSetting("name must be the one in the address, or be left out");
    }
  }

  String required(String field) {
    String text = text(field);
    if (text == null) {
      throw new InvalidSetting(field + " is required");
    }
    return text;
  }

  /** A number, or text such as "1.5M". */
  @Nullable Long rate(String field) {
    if (fields.get(field) instanceof String text) {
      return BitRate.parse(field, text);
    }
    return (Long) value(field, FieldType.LONG);
  }

  @Nullable String text(String field) {
    return (String) value(field, FieldType.TEXT);
  }

  @Nullable Object value(String field, FieldType type) {
    Object value = fields.get(field);
    return value == null ? null : type.accept(field, value);
  }
}
