package org.lamina.node.report;

import static java.util.stream.Collectors.joining;

import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One of the {@link Reports}.
 *
 * @param name as in its address
 * @param period the length of what the first column of {@code order} is the start of; null if the
 *     rows have no time
 * @param order the columns that make a row unique, by which rows come in falling order
 */
public record Report(
    String name,
    String title,
    String description,
    @Nullable ChronoUnit period,
    List<String> order,
    List<ReportFilter> filters,
    List<ReportColumn> columns) {

  private static final Set<String> SEARCHED =
      Set.of(
          "origin",
          "path",
          "account",
          "address",
          "player",
          "peer",
          "user_name",
          "subject",
          "target");

  /** Its name in the schema {@code reports}. */
  public String view() {
    return name.replace('-', '_');
  }

  /** Whether a row's place in the order can change. */
  public boolean isRanking() {
    return order.contains("viewings");
  }

  public int indexOf(String column) {
    return IntStream.range(0, columns.size())
        .filter(index -> columns.get(index).name().equals(column))
        .findFirst()
        .orElseThrow();
  }

  /** SQL for the text that a search looks through: the row's names, with a title's in one piece. */
  String names() {
    return columns.stream()
        .map(ReportColumn::name)
        .filter(SEARCHED::contains)
        .map(name -> name.equals("path") ? "origin || '/' || path" : name)
        .collect(joining(", ", "concat_ws(' ', ", ")"));
  }

  ReportColumn.Type typeOf(String column) {
    return columns.get(indexOf(column)).type();
  }
}
