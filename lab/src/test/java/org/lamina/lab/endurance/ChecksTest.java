package org.lamina.lab.endurance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.lamina.lab.endurance.SeenViewings.Seen;
import org.lamina.lab.rig.ResourceUse;
import org.lamina.lab.rig.ResourceUse.Resource;

class ChecksTest {
  @Test
  void aFileAndItsRowMustBothExistWithOneSize() {
    var sizes =
        new SegmentInventory(
            Map.of("good", 1L, "short", 2L, "stray", 3L),
            Map.of("good", 1L, "short", 5L, "lost", 4L));
    assertThat(sizes.disagreements())
        .containsExactly(
            "lost: nothing on disk, 4 bytes in the tables",
            "short: 2 bytes on disk, 5 bytes in the tables",
            "stray: 3 bytes on disk, nothing in the tables");
  }

  @Test
  void theAuditMustHoldWhatViewersSaw() {
    var seenViewings = new SeenViewings();
    Map.of(
            "unanswered",
            Seen.ASKED,
            "cut",
            Seen.STARTED,
            "good",
            Seen.FINISHED,
            "lost",
            Seen.STARTED,
            "open",
            Seen.STARTED,
            "presumed",
            Seen.FINISHED,
            "twice",
            Seen.ASKED)
        .forEach(seenViewings::saw);
    assertThat(
            seenViewings.contradictions(
                Map.of("cut", 1L, "good", 1L, "open", 1L, "presumed", 1L, "twice", 2L, "ghost", 1L),
                Map.of("open", 1L),
                Map.of("good", 1L)))
        .containsExactly(
            "lost is in the audit 0 times",
            "open is still open in the audit",
            "presumed had its TEARDOWN answered, but the audit lacks that end",
            "twice is in the audit 2 times",
            "ghost is in the audit, but never came");
  }

  @Test
  void oneObjectOrDescriptorForEachViewingIsALeak() {
    var before = new ResourceUse(Map.of(Resource.DESCRIPTORS, 500L), Map.of("Steady", 9000L));
    var after =
        new ResourceUse(Map.of(Resource.DESCRIPTORS, 600L), Map.of("Steady", 9010L, "Kept", 100L));
    assertThat(new Growth(before, after, 100).leaks())
        .containsExactly(
            "descriptors: 100 more, of 32 allowed", "Kept: 100 more objects, of 50 allowed");
    assertThat(new Growth(after, before, 100).leaks()).isEmpty();
  }
}
