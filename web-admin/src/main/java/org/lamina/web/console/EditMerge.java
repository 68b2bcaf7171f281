package org.lamina.web.console;

import java.util.List;
import java.util.stream.Stream;

/** Joins a user's edits with a change that someone else has made since the form was shown. */
final class EditMerge {
  private EditMerge() {}

  /** The user's value if it was edited, and otherwise the present one. */
  static <T> T value(T shown, T typed, T now) {
    return typed.equals(shown) ? now : typed;
  }

  /** The present items, less those that the user took out, with those that the user added. */
  static List<String> items(List<String> shown, List<String> typed, List<String> now) {
    return Stream.concat(
            now.stream().filter(item -> typed.contains(item) || !shown.contains(item)),
            typed.stream().filter(item -> !shown.contains(item)))
        .distinct()
        .toList();
  }
}
