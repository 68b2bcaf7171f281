package org.lamina.web.version;

import static java.util.stream.Collectors.joining;

import java.io.Serializable;
import java.lang.reflect.RecordComponent;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.node.secret.Vault;

/**
 * A setting at one moment. It follows from the values alone, so the members of a group agree on it,
 * and it outlasts a restart.
 *
 * @param fields as text, by name; a secret only as its keyed hash
 */
public record Version(Map<String, String> fields) implements Serializable {
  /** Of something that does not exist. */
  public static final Version ABSENT = new Version(Map.of());

  private static final Set<String> SECRETS = Set.of("password", "passwordHash", "secret");

  /** A field that differs between two versions. A field with no value has an empty text. */
  public record Change(String field, String before, String after) {
    public boolean isSecret() {
      return SECRETS.contains(field);
    }
  }

  /** Takes every component of a record and of the records in it, so that none is overlooked. */
  static Version of(Record setting, String key) {
    Map<String, String> fields = new LinkedHashMap<>();
    collect("", setting, fields);
    fields.replaceAll((name, text) -> SECRETS.contains(name) ? Vault.mac(key, text) : text);
    return new Version(fields);
  }

  public boolean exists() {
    return !fields.isEmpty();
  }

  /** An entity tag, with its quotes (RFC 9110, 8.8.3). */
  public String tag() {
    String text =
        fields.entrySet().stream()
            .map(field -> field.getKey() + " " + field.getValue().length() + " " + field.getValue())
            .collect(joining());
    return '"' + Vault.mac("version", text).substring(0, 32) + '"';
  }

  /** Whether an If-Match header holds for it (RFC 9110, 13.1.1). A weak tag never does. */
  public boolean matches(String ifMatch) {
    return exists()
        && (ifMatch.strip().equals("*")
            || Stream.of(ifMatch.split(",", -1)).map(String::strip).anyMatch(tag()::equals));
  }

  public List<Change> changesTo(Version later) {
    return Stream.concat(fields.keySet().stream(), later.fields.keySet().stream())
        .distinct()
        .map(name -> new Change(name, text(name), later.text(name)))
        .filter(change -> !change.before().equals(change.after()))
        .toList();
  }

  private String text(String field) {
    return fields.getOrDefault(field, "");
  }

  private static void collect(String name, @Nullable Object value, Map<String, String> fields) {
    if (value instanceof Record parts) {
      for (RecordComponent part : parts.getClass().getRecordComponents()) {
        try {
          collect(part.getName(), part.getAccessor().invoke(parts), fields);
        } catch (ReflectiveOperationException e) {
          throw new IllegalStateException(e);
        }
      }
    } else if (value != null) {
      String text =
          value instanceof Collection<?> items
              ? items.stream().map(String::valueOf).collect(joining(", "))
              : value.toString();
      fields.merge(name, text, (first, second) -> first + "; " + second);
    }
  }
}
