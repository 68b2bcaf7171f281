package org.lamina.node.cache;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.media.title.QuerySecrets;
import org.lamina.media.title.TitleName;
import org.lamina.node.database.NamePattern;
import org.lamina.node.database.SqlText;
import org.lamina.node.group.ThisMember;
import org.lamina.node.planner.snapshot.BlockRun;
import org.lamina.node.planner.snapshot.Page;
import org.lamina.node.planner.snapshot.Standing;

/** Searches, sorts and pages the titles and the popularity table in the database. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class TitleSearch {
  private static final int MAX_TEXT = 1000;

  private static final String MATCHES =
      "(:origin = '' or t.origin = :origin) and (:text = '' or t.origin || '/' || case when strpos(t.path, '=') = 0"
          + " then t.path else regexp_replace(t.path, :secret, ' ', 'g') end ~* :text)";

  // Only ids and keys are sorted, and the rest is read for one page.
  private static final String IDS =
      """
      select t.id, count(*) over () from title t %s where %s group by t.id order by %s %s, t.id
      offset :skipped limit :taken""";

  private static final String BASE_LAYER =
      "left join standing_layer l on l.title_id = t.id and l.member = t.member and l.layer = 0";

  private static final String ROWS =
      """
      select t.id, t.origin, t.path, max(coalesce(t.duration_micros, 0)), cast(sum(t.cached_bytes) as bigint),
             coalesce(max(l.popularity), 0), exists (select 1 from pin p where p.title_id = t.id)
      from title t %s where t.id in (:ids) group by t.id, t.origin, t.path"""
          .formatted(BASE_LAYER);

  private static final String LAYERS =
      """
      select p.title_id, p.origin, p.path, p.member, p.layer, p.popularity, p.weighted_hit, p.layer_weighted, p.locked
      from popularity p
      join (select l.title_id, l.member, l.popularity from standing_layer l where l.layer = 0
            order by l.popularity desc, l.title_id, l.member offset :skipped limit :taken) page
        on page.title_id = p.title_id and page.member = p.member
      order by page.popularity desc, p.title_id, p.member, p.layer""";

  private static final String AT_OTHERS =
      """
      select number, end_micros, cardinality(held_layers) = cardinality(array_remove(layer_bytes, 0)), cardinality(held_layers), cardinality(layer_bytes)
      from block where title_id = :id and member <> :member order by member, number""";

  @PersistenceContext private EntityManager entities;

  public Page<ListedTitle> find(ListedTitle.Search search, int offset, int limit) {
    String key =
        switch (search.order()) {
          case NAME -> "min((t.origin || '/' || t.path) collate \"C\")";
          case SIZE -> "sum(t.cached_bytes)";
          case POPULARITY -> "coalesce(max(l.popularity), 0)";
          case DURATION -> "coalesce(max(t.duration_micros), 0)";
        };
    boolean rising = (search.order() == ListedTitle.Order.NAME) != search.reversed();
    List<Object[]> page =
        rows(
            IDS.formatted(
                search.order() == ListedTitle.Order.POPULARITY ? BASE_LAYER : "",
                MATCHES,
                key,
                rising ? "asc" : "desc"),
            Map.of(
                "origin",
                SqlText.clean(search.origin(), MAX_TEXT),
                "text",
                NamePattern.containing(search.text()),
                "secret",
                QuerySecrets.pattern(),
                "skipped",
                offset,
                "taken",
                limit));
    if (page.isEmpty()) {
      return new Page<>(List.of(), offset == 0 ? 0 : find(search, 0, 1).total());
    }
    return new Page<>(
        listed(page.stream().map(row -> (UUID) row[0]).toList()),
        number(page.get(0)[1]).intValue());
  }

  public Optional<ListedTitle> withId(UUID id) {
    return listed(List.of(id)).stream().findFirst();
  }

  /** All layers of a page of titles, the most popular title first. The total counts titles. */
  public Page<PopularLayer> popularity(int offset, int limit) {
    List<PopularLayer> layers =
        rows(LAYERS, Map.of("skipped", offset, "taken", limit)).stream()
            .map(
                row ->
                    new PopularLayer(
                        (UUID) row[0],
                        new TitleName((String) row[1], (String) row[2]),
                        (String) row[3],
                        new Standing.Layer(
                            number(row[4]).intValue(),
                            number(row[5]).doubleValue(),
                            number(row[6]).doubleValue(),
                            number(row[7]).doubleValue(),
                            (Boolean) row[8])))
            .toList();
    return new Page<>(
        layers,
        number(
                entities
                    .createNativeQuery("select count(*) from standing_layer where layer = 0")
                    .getSingleResult())
            .intValue());
  }

  /** What the other members of the group hold of a title. */
  public List<BlockRun> atOtherMembers(UUID id) {
    List<BlockRun> runs = new ArrayList<>();
    for (Object[] row : rows(AT_OTHERS, Map.of("id", id, "member", ThisMember.NAME))) {
      int first = number(row[0]).intValue();
      BlockRun.append(
          runs,
          new BlockRun(
              first,
              Math.max(first, SlotGrid.slot(number(row[1]).longValue()) - 1),
              number(row[(Boolean) row[2] ? 4 : 3]).intValue()));
    }
    return runs;
  }

  private List<ListedTitle> listed(List<UUID> ids) {
    return rows(ROWS, Map.of("ids", ids)).stream()
        .map(
            row ->
                new ListedTitle(
                    (UUID) row[0],
                    new TitleName((String) row[1], (String) row[2]),
                    new MediaTime(number(row[3]).longValue()),
                    number(row[4]).longValue(),
                    number(row[5]).doubleValue(),
                    (Boolean) row[6]))
        .sorted(Comparator.comparingInt(title -> ids.indexOf(title.id())))
        .toList();
  }

  private List<Object[]> rows(String sql, Map<String, Object> parameters) {
    var query = entities.createNativeQuery(sql);
    parameters.forEach(query::setParameter);
    List<?> rows = query.getResultList();
    return rows.stream().map(Object[].class::cast).toList();
  }

  private static Number number(Object column) {
    return (Number) column;
  }
}
