package org.lamina.web.console;

/** The page of the popularity table. */
@Named
@RequestScoped
public class PopularityPage {
  private static final int SIZE = 25;

  @EJB private TitleSearch search;
  @Inject private Asked asked;

  private Page<PopularLayer> page = new Page<>(List.of(), 0);
  private boolean failed;

  @PostConstruct
  void read() {
    try {
      page = search.popularity((asked.getPage() - 1) * SIZE, SIZE);
    } catch (EJBException databaseDown) {
      failed = true;
    }
  }

  /** For each title, its layers from the base up. */
  public List<List<PopularLayer>> getTitles() {
    return List.copyOf(page.items().stream().collect(Collectors.groupingBy(row -> row.title() + row.member(), LinkedHashMap::new, Collectors.toList())).values());
  }

  public int getPages() {
    return asked.pages(page.total(), SIZE);
  }

  public boolean isFailed() {
    return failed;
  }
}
