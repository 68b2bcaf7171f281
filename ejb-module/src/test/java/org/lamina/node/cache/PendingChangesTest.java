package org.lamina.node.cache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
    pending.write(List.of(CHANGE), () -> {});
    assertThat(pending.unwritten()).isEmpty();
  }

  @Test
  void aChangeThatComesAgainDuringItsWriteIsKept() {
    pending.note(CHANGE);
    pending.write(pending.takeUnsent(), () -> pending.note(CHANGE));
    assertThat(pending.takeUnsent()).containsExactly(CHANGE);
    assertThat(pending.unwritten()).containsExactly(CHANGE);
  }

  @Test
  void aChangeWhoseWriteFailsStaysUnwritten() {
    pending.note(CHANGE);
    assertThatThrownBy(
            () ->
                pending.write(
                    pending.takeUnsent(),
                    () -> {
                      throw new IllegalStateException("no database");
                    }))
        .hasMessage("no database");
    assertThat(pending.unwritten()).containsExactly(CHANGE);
  }
}
