package org.lamina.node.settings;

import java.time.LocalTime;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A part of every day, which may run past midnight. It includes its start and not its end. */
public record Hours(LocalTime from, LocalTime to) {
  private static final String TIME = "\\s*([01]?\\d|2[0-3]):([0-5]\\d)\\s*";
  private static final Pattern FORM = Pattern.compile(TIME + "[-–]" + TIME);

  /** Empty unless the text is like {@code 22:00-06:00}, with two different times. */
  public static Optional<Hours> parse(String text) {
    Matcher form = FORM.matcher(text);
    return form.matches()
        ? Optional.of(new Hours(time(form, 1), time(form, 3)))
            .filter(hours -> !hours.from.equals(hours.to))
        : Optional.empty();
  }

  public boolean contains(LocalTime time) {
    return from.isBefore(to)
        ? !time.isBefore(from) && time.isBefore(to)
        : !time.isBefore(from) || time.isBefore(to);
  }

  private static LocalTime time(Matcher form, int group) {
    return LocalTime.of(
        Integer.parseInt(form.group(group)), Integer.parseInt(form.group(group + 1)));
  }
}
