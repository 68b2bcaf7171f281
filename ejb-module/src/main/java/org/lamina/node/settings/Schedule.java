package org.lamina.node.settings;

import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An origin's limits by time of day: "08:00-18:00 rate=2M sessions=4; 22:00-06:00 rate=20M". */
public record Schedule(List<Period> periods) {
  public static final Schedule NONE = parse("");

  /** The limits in some hours; a null leaves that limit as the origin has it. */
  public record Period(Hours hours, @Nullable Long bitsPerSecond, @Nullable Integer sessions) {}

  /**
   * Reads the setting.
   *
   * @throws InvalidSetting if an entry is malformed, sets nothing, or overlaps another
   */
  public static Schedule parse(String text) {
    List<Period> periods = new ArrayList<>();
    for (Clause clause : Clause.parseAll("schedule", text, List.of("rate", "sessions"))) {
      Hours hours =
          Hours.parse(clause.subject())
              .orElseThrow(
                  () ->
                      clause.invalid(
                          "it must start with two different times of day, such as 22:00-06:00; midnight is 00:00"));
      if (clause.options().isEmpty()) {
        throw clause.invalid("it must set rate, sessions or both");
      }
      for (Period earlier : periods) {
        if (earlier.hours.contains(hours.from()) || hours.contains(earlier.hours.from())) {
          throw clause.invalid("it overlaps " + earlier.hours.from() + "-" + earlier.hours.to());
        }
      }
      periods.add(new Period(hours, clause.rate("rate"), sessions(clause)));
    }
    return new Schedule(List.copyOf(periods));
  }

  public Optional<Long> bitsPerSecondAt(LocalTime time) {
    return at(time).map(Period::bitsPerSecond);
  }

  public Optional<Integer> sessionsAt(LocalTime time) {
    return at(time).map(Period::sessions);
  }

  public boolean setsRate() {
    return periods.stream().anyMatch(period -> period.bitsPerSecond != null);
  }

  private Optional<Period> at(LocalTime time) {
    return periods.stream().filter(period -> period.hours.contains(time)).findFirst();
  }

  private static @Nullable Integer sessions(Clause clause) {
    String text = clause.options().get("sessions");
    if (text != null && !text.matches("[1-9]\\d{0,8}")) {
      throw clause.invalid("sessions must be a whole number, at least 1");
    }
    return text == null ? null : Integer.valueOf(text);
  }
}
