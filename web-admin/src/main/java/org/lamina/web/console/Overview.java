package org.lamina.web.console;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.enterprise.inject.Model;
import jakarta.inject.Inject;
import java.util.Comparator;
import java.util.List;
import org.lamina.node.cache.CacheContents;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.Origins;
import org.lamina.node.planner.snapshot.CacheUsage;
import org.lamina.node.planner.snapshot.Page;
import org.lamina.node.planner.snapshot.TitleActivity;
import org.lamina.node.planner.snapshot.TitleSummary;
import org.lamina.node.viewing.OversightBean;
import org.lamina.node.viewing.ViewingBean;
import org.lamina.node.viewing.ViewingSummary;
import org.lamina.node.webcache.WebBean;
import org.lamina.node.webcache.WebUsage;

/** The first page: the node as it is at one moment. */
@Model
public class Overview {
  private static final int TITLES_PER_PAGE = 10;
  private static final int VIEWINGS_SHOWN = 10;

  @EJB private CacheContents cache;
  @EJB private ViewingBean open;
  @EJB private Origins origins;
  @EJB private OversightBean oversight;
  @EJB private WebBean web;
  @Inject private PageParameters parameters;

  private CacheUsage usage;
  private WebUsage webUsage;
  private List<ViewingSummary> viewings;
  private Page<TitleSummary> titles;

  private int page;

  @PostConstruct
  void read() {
    usage = cache.usage();
    webUsage = web.usage();
    viewings = open.viewings();

    turnTo(parameters.getPage());
    if (page > getPages()) {
      turnTo(getPages());
    }
  }

  private void turnTo(int number) {
    page = number;
    titles = cache.titles(null, (page - 1) * TITLES_PER_PAGE, TITLES_PER_PAGE);
  }

  public CacheUsage getUsage() {
    return usage;
  }

  public WebUsage getWebUsage() {
    return webUsage;
  }

  public List<String> getOriginNames() {
    return origins.list().stream().map(Origin::name).toList();
  }

  public List<TitleSummary> getTitles() {
    return titles.items();
  }

  public TitleActivity activity(TitleSummary title) {
    return oversight.activity(title.id());
  }

  public int getTitleCount() {
    return titles.total();
  }

  public int getPage() {
    return page;
  }

  public int getPages() {
    return parameters.pages(titles.total(), TITLES_PER_PAGE);
  }

  /** The newest first. */
  public List<ViewingSummary> getViewings() {
    return viewings.stream()
        .sorted(Comparator.comparing(ViewingSummary::started).reversed())
        .limit(VIEWINGS_SHOWN)
        .toList();
  }

  public int getViewingCount() {
    return viewings.size();
  }
}
