package org.lamina.node.cache;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.lamina.node.planner.snapshot.CacheChange;

class PendingChangesTest {
  private static final CacheChange CHANGE = new CacheChange(new UUID(0, 1), 7);

  private final PendingChanges pending = new PendingChanges();

  @Test
  void aChangeIsSentOnceAndPendsUntilItIsWritten() {
    pending.note(CHANGE);
    pending.note(CHANGE);
    assertThat(pending.takeUnsent()).containsExactly(CHANGE);
    assertThat(pending.takeUnsent()).isEmpty();
    assertThat(pending.unwritten()).containsExactly(CHANGE);
    pending.writing(List.of(CHANGE));
    assertThat(pending.unwritten()).isEmpty();
  }

  @Test
  void aChangeThatComesAgainDuringItsWriteIsKept() {
    pending.note(CHANGE);
    pending.writing(pending.takeUnsent());
    pending.note(CHANGE);
    assertThat(pending.takeUnsent()).containsExactly(CHANGE);
    assertThat(pending.unwritten()).containsExactly(CHANGE);
  }
}
