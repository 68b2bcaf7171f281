package org.lamina.node.cache;

import jakarta.persistence.EntityManager;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.media.title.Validity;
import org.lamina.node.group.ThisMember;
import org.lamina.node.planner.snapshot.HeldBlock;
import org.lamina.node.planner.snapshot.HeldTitle;

/** One reading of the whole cache table, through a cursor and without managed entities. */
final class CacheTableScan {
  private static final String TITLES =
      "select t.id, t.origin, t.path, t.edition, t.media, t.durationMicros,"
          + " t.validator, t.lifetimeSeconds, t.growing, t.caching from TitleRow t where t.member = :member";
  private static final String BLOCKS =
      """
      select b.key.title, b.key.number, b.startMicros, b.startFingerprint, b.endMicros, b.endFingerprint,
             b.last, b.layerBytes, b.heldLayers, b.outgrown
      from BlockRow b where b.key.member = :member order by b.key.title, b.key.number
      """;
  private static final int ROWS_PER_FETCH = 5000;

  private final EntityManager entities;
  private final Map<UUID, HeldTitle> titles = new LinkedHashMap<>();

  // The index keeps what is read here, so equal values share one object.
  private final Map<List<Integer>, List<Integer>> layerSets = new HashMap<>();
  private Landmark previous = Landmark.START;

  CacheTableScan(EntityManager entities) {
    this.entities = entities;
  }

  List<HeldTitle> titles() {
    try (Stream<Object[]> rows = rows(TITLES)) {
      rows.forEach(this::addTitle);
    }
    try (Stream<Object[]> rows = rows(BLOCKS)) {
      rows.forEach(this::addBlock);
    }
    return List.copyOf(titles.values());
  }

  private Stream<Object[]> rows(String query) {
    return entities
        .createQuery(query, Object[].class)
        .setParameter("member", ThisMember.NAME)
        .setHint("org.hibernate.fetchSize", ROWS_PER_FETCH)
        .getResultStream();
  }

  private void addTitle(Object[] row) {
    var id = (UUID) row[0];
    var name = new TitleName((String) row[1], (String) row[2]);
    var validity =
        new Validity(
                (String) row[6],
                row[7] == null ? null : Duration.ofSeconds((Long) row[7]),
                (boolean) row[8],
                Duration.ZERO,
                Caching.UNRESTRICTED)
            .with((Caching) row[9]);
    var description = new Description((String) row[4], duration((Long) row[5]), validity);
    titles.put(
        id, new HeldTitle(id, new Title(name, (UUID) row[3], description), new ArrayList<>()));
  }

  private void addBlock(Object[] row) {
    HeldTitle title = titles.get((UUID) row[0]);
    if (title == null) {
      return; // written between the two queries
    }
    var block =
        new Block(
            new BlockId(title.title().edition(), (int) row[1]),
            landmark((long) row[2], (int) row[3]),
            landmark((long) row[4], (int) row[5]),
            (boolean) row[6],
            Arrays.stream((long[]) row[7]).boxed().toList());
    List<Integer> layers = Arrays.stream((int[]) row[8]).boxed().toList();
    title
        .blocks()
        .add(
            new HeldBlock(
                block, layerSets.computeIfAbsent(layers, same -> same), (boolean) row[9]));
  }

  private Landmark landmark(long micros, int fingerprint) {
    if (previous.time().micros() != micros || previous.fingerprint() != fingerprint) {
      previous = new Landmark(new MediaTime(micros), fingerprint);
    }
    return previous;
  }

  private static @Nullable MediaTime duration(@Nullable Long micros) {
    return micros == null ? null : new MediaTime(micros);
  }
}
