package org.lamina.node.standing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class StandingBatchTest {
  @Test
  void writesAndReadsTheReleasedFormat() {
    var batch = new StandingBatch(List.of(new UUID(0, 10), new UUID(0, 11)));
    String text = "00000000-0000-0000-0000-00000000000a\n00000000-0000-0000-0000-00000000000b";
    assertThat(batch.format()).isEqualTo(text);
    assertThat(StandingBatch.parse(text)).isEqualTo(batch);
  }
}
