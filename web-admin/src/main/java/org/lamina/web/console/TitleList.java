package org.lamina.web.console;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.ejb.EJBException;
import jakarta.enterprise.inject.Model;
import jakarta.inject.Inject;
import java.util.List;
import java.util.stream.Stream;
import org.lamina.node.cache.CacheContents;
import org.lamina.node.cache.ListedTitle;
import org.lamina.node.cache.TitleSearch;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.Origins;
import org.lamina.node.planner.snapshot.Page;
import org.lamina.node.planner.snapshot.TitleActivity;
import org.lamina.node.planner.snapshot.TitleSummary;
import org.lamina.node.viewing.OversightBean;

/** The page of titles. */
@Model
public class TitleList {
  private static final int SIZE = 25;

  @EJB private TitleSearch search;
  @EJB private CacheContents cache;
  @EJB private Origins origins;
  @EJB private OversightBean oversight;
  @Inject private PageParameters parameters;

  private ListedTitle.Search wanted;
  private Page<Row> page = new Page<>(List.of(), 0);
  private boolean failed;

  /** A title, and what this node holds of it. */
  public record Row(ListedTitle listed, TitleSummary held, TitleActivity activity) {}

  @PostConstruct
  void read() {
    wanted =
        ListedTitle.Search.of(
                parameters.text("search"), parameters.text("origin"), parameters.text("sort"))
            .orElse(
                new ListedTitle.Search(
                    parameters.text("search"),
                    parameters.text("origin"),
                    ListedTitle.Order.NAME,
                    false));
    try {
      Page<ListedTitle> found = search.find(wanted, (parameters.getPage() - 1) * SIZE, SIZE);
      page =
          new Page<>(
              found.items().stream()
                  .map(
                      title ->
                          new Row(
                              title,
                              cache.title(title.id()).orElseGet(title::withNothingHeld),
                              oversight.activity(title.id())))
                  .toList(),
              found.total());
    } catch (EJBException databaseDown) {
      failed = true;
    }
  }

  public List<Row> getRows() {
    return page.items();
  }

  public int getTotal() {
    return page.total();
  }

  public int getPages() {
    return parameters.pages(page.total(), SIZE);
  }

  public boolean isFailed() {
    return failed;
  }

  public boolean isFiltered() {
    return !wanted.text().isEmpty() || !wanted.origin().isEmpty();
  }

  public List<String> getOriginNames() {
    return Stream.concat(origins.list().stream().map(Origin::name), Stream.of("library"))
        .distinct()
        .sorted()
        .toList();
  }

  /** The address that sorts by a column, or reverses it if it is sorted so. */
  public String sortedBy(String column) {
    return parameters.with(
        "sort", isSortedBy(column) && !wanted.reversed() ? "-" + column : column);
  }

  public String arrow(String column) {
    return !isSortedBy(column)
        ? ""
        : (wanted.order() == ListedTitle.Order.NAME) != wanted.reversed() ? "↑" : "↓";
  }

  private boolean isSortedBy(String column) {
    return wanted.order().name().equalsIgnoreCase(column);
  }
}
