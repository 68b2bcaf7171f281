package org.lamina.node.cache;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.lamina.node.planner.snapshot.CacheChange;

class ChangeBatchTest {
  private static final UUID A = new UUID(0, 10);
  private static final UUID B = new UUID(0, 11);

  @Test
  void writesAndReadsTheReleasedFormat() {
    var batch = new ChangeBatch(List.of(new CacheChange(A, 0), new CacheChange(B, null)));
    String text = "00000000-0000-0000-0000-00000000000a 0\n00000000-0000-0000-0000-00000000000b";
    assertThat(batch.format()).isEqualTo(text);
    assertThat(ChangeBatch.parse(text)).isEqualTo(batch);
  }

  @Test
  void aChangeOfTheWholeTitleCoversItsBlocks() {
    Map<UUID, Set<Integer>> visited = new HashMap<>();
    new ChangeBatch(
            List.of(
                new CacheChange(A, 1),
                new CacheChange(B, null),
                new CacheChange(B, 2),
                new CacheChange(A, 3)))
        .forEachTitle(visited::put);
    assertThat(visited).hasSize(2).containsEntry(A, Set.of(1, 3)).containsEntry(B, null);
  }
}
