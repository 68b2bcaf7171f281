package org.lamina.node.diagnosis;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;

/** Reasons as members pass them to each other: a flat list of so many fields for each. */
final class ReasonText {
  private static final int FIELDS = 11;

  private ReasonText() {}

  static List<String> format(List<TitleReasons> titles) {
    List<String> fields = new ArrayList<>();
    for (TitleReasons title : titles) {
      for (Reason reason : title.reasons()) {
        fields.addAll(
            List.of(
                title.id().toString(),
                title.origin(),
                title.path(),
                reason.kind(),
                reason.cause(),
                reason.advice(),
                reason.firstAt().toString(),
                reason.lastAt().toString(),
                Long.toString(reason.count()),
                Objects.toString(reason.resolvedAt(), ""),
                reason.member()));
      }
    }
    return fields;
  }

  /** A title comes once for each of its reasons. */
  static List<TitleReasons> parse(List<String> fields) {
    List<TitleReasons> titles = new ArrayList<>();
    for (int from = 0; from + FIELDS <= fields.size(); from += FIELDS) {
      List<String> one = fields.subList(from, from + FIELDS);
      var reason =
          new Reason(
              one.get(3),
              one.get(4),
              one.get(5),
              Instant.parse(one.get(6)),
              Instant.parse(one.get(7)),
              Long.parseLong(one.get(8)),
              one.get(9).isEmpty() ? null : Instant.parse(one.get(9)),
              one.get(10));
      titles.add(
          new TitleReasons(UUID.fromString(one.get(0)), one.get(1), one.get(2), List.of(reason)));
    }
    return titles;
  }
}
