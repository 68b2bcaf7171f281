package org.lamina.web.console;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.lamina.media.title.PathSpelling;
import org.lamina.node.report.ReportFilter;

/**
 * A field of a report's form.
 *
 * @param type of its input, or {@code select}
 */
public record ReportField(
    String id, String name, String label, String type, String value, List<Option> options) {
  /** One choice of a list. */
  public record Option(String value, String label) {}

  /** A bound from the address may be an instant, which a date's input would drop. */
  static ReportField day(String name, String label, String value) {
    String type = value.matches("|\\d{4}-\\d\\d-\\d\\d") ? "date" : "text";
    return new ReportField(name, name, label, type, value, List.of());
  }

  static ReportField search(String name, String value) {
    return new ReportField(name, name, "A name contains", "search", value, List.of());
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
                    new Option(each, filter == ReportFilter.ACTION ? ActionWords.of(each) : each))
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
