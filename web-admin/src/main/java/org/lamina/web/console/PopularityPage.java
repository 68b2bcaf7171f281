package org.lamina.web.console;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.ejb.EJBException;
import jakarta.enterprise.inject.Model;
import jakarta.inject.Inject;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import org.lamina.node.cache.PopularLayer;
import org.lamina.node.cache.TitleSearch;
import org.lamina.node.planner.snapshot.Page;

/** The page of the popularity table. */
@Model
public class PopularityPage {
  private static final int SIZE = 25;

  @EJB private TitleSearch search;
  @Inject private PageParameters parameters;

  private Page<PopularLayer> page = new Page<>(List.of(), 0);
  private boolean failed;

  @PostConstruct
  void read() {
    try {
      page = search.popularity((parameters.getPage() - 1) * SIZE, SIZE);
    } catch (EJBException databaseDown) {
      failed = true;
    }
  }

  /** For each title, its layers from the base up. */
  public List<List<PopularLayer>> getTitles() {
    return List.copyOf(
        page.items().stream()
            .collect(
                Collectors.groupingBy(
                    row -> row.title() + row.member(), LinkedHashMap::new, Collectors.toList()))
            .values());
  }

  public int getPages() {
    return parameters.pages(page.total(), SIZE);
  }

  public boolean isFailed() {
    return failed;
  }
}
