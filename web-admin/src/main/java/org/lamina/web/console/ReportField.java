package org.lamina.web.console;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.lamina.media.title.PathSpelling;
import org.lamina.node.report.ReportFilter;
import org.lamina.node.report.ReportQuery;

/**
 * A field of a report's form.
 *
 * @param type of its input, or {@code select}
 */
public record ReportField(
    String id, String name, String label, String type, String value, List<Option> options) {
  /** One choice of a list. */
  public record Option(String value, String label) {}

  /** The labels of the fields that the query's refusals name by their parameters. */
  private static final Map<String, String> LABELS =
      Map.of(
          ReportQuery.SINCE,
          "First day",
          ReportQuery.UNTIL,
          "Last day",
          ReportQuery.SEARCH,
          "A name contains");

  /** A bound from the address may be an instant, which a date's input would drop. */
  static ReportField day(String name, String value) {
    String type = value.matches("|\\d{4}-\\d\\d-\\d\\d") ? "date" : "text";
    return new ReportField(name, name, label(name), type, value, List.of());
  }

  static ReportField search(String value) {
    String name = ReportQuery.SEARCH;
    return new ReportField(name, name, label(name), "search", value, List.of());
  }

  /** A refusal by {@link ReportQuery}, which starts with a parameter, in the form's words. */
  static String refusal(String message) {
    String[] words = message.split(" ", 2);
    if (words[0].equals("after")) {
      return "The address names no page of this report.";
    }
    return "“%s” %s."
        .formatted(
            label(words[0]),
            words[1].replace("be before until", "not be after “" + label(ReportQuery.UNTIL) + "”"));
  }

  private static String label(String parameter) {
    return LABELS.getOrDefault(parameter, parameter);
  }

  /** A path is shown as people write it, unless that would name another title. */
  static ReportField exact(ReportFilter filter, String value) {
    String readable = PathSpelling.readable(value);
    boolean same =
        filter == ReportFilter.PATH
            && PathSpelling.canonical(readable).equals(PathSpelling.canonical(value));
    return of(filter, filter.label() + " is", "search", same ? readable : value, List.of());
  }

  static ReportField choice(ReportFilter filter, String value, List<String> known) {
    Stream<Option> options =
        Stream.concat(known.stream(), Stream.of(value))
            .filter(each -> !each.isEmpty())
            .distinct()
            .map(
                each ->
                    new Option(
                        each, filter == ReportFilter.ACTION ? ChangeWording.action(each) : each))
            .sorted(Comparator.comparing(Option::label));
    return of(
        filter,
        filter.label(),
        "select",
        value,
        Stream.concat(Stream.of(new Option("", "Any")), options).toList());
  }

  private static ReportField of(
      ReportFilter filter, String label, String type, String value, List<Option> options) {
    String name = filter.parameter();
    return new ReportField("filter-" + name, name, label, type, value, options);
  }
}
