package org.lamina.node.webcache.serve;

import static java.util.Arrays.copyOfRange;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A viewer gets every byte of one version, or sees a break. */
class IntegrityTest extends CacheScene {
  @ParameterizedTest
  @CsvSource({TAGGED + ", false", TAGGED + ", true", FRESH + ", false", FRESH + ", true"})
  void aBreakIsSeenByAllAndNeverKeptAsTheWhole(String fields, boolean chunked) throws Exception {
    origin.chunked = chunked;
    origin.breakAt = 3L * SLICE + 1000;
    byte[] bytes = origin.serve(1, LARGE, fields);
    WebResponse first = ask("GET", "a");
    WebResponse second = ask("GET", "a");
    assertThatIOException().isThrownBy(() -> finish(first));
    assertThatIOException().isThrownBy(() -> finish(second));
    Got again = get("a");
    assertThat(again.how()).startsWith("fwd");
    assertThat(again.bytes).isEqualTo(bytes);
  }

  @Test
  void aBodyWhoseBreakCouldNotBeSeenIsNotStored() throws Exception {
    origin.statesLength = false;
    byte[] bytes = origin.serve(1, 1000, TAGGED);
    assertThat(get("a").bytes).isEqualTo(bytes);
    assertThat(store.index().count()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {TAGGED, FRESH})
  void anOriginThatGaveUpOnAPausedViewerIsAskedAgain(String fields) throws Exception {
    byte[] bytes = origin.serve(1, LARGE, fields);
    WebResponse answer = ask("GET", "a");
    int had = read(answer.body(), SLICE + 1).length;
    pass(120);
    origin.breakAt = 3L * SLICE + 1000;
    assertThat(finish(answer).bytes).isEqualTo(copyOfRange(bytes, had, LARGE));
    assertThat(origin.requests).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({TAGGED + ", 0", TAGGED + ", 4", TAGGED + ", 10", FRESH + ", 0", FRESH + ", 4"})
  void aDamagedFileIsFetchedAgain(String fields, int slice) throws Exception {
    byte[] bytes = origin.serve(1, LARGE, fields);
    get("a");
    damage(slice);
    assertThat(get("a").bytes).isEqualTo(bytes);
    assertThat(origin.requests).hasSize(2);
    assertThat(get("a").bytes).isEqualTo(bytes);
  }

  @Test
  void aFileInAnothersPlaceOrMissingIsDamage() throws Exception {
    byte[] bytes = origin.serve(1, LARGE, TAGGED);
    get("a");
    Files.move(file(2), file(6), StandardCopyOption.REPLACE_EXISTING);
    assertThat(get("a").bytes).isEqualTo(bytes);
    assertThat(origin.sent).hasValue(LARGE + 2L * SLICE);
  }

  @ParameterizedTest
  @CsvSource({TAGGED + ", " + RETAGGED, FRESH + ", " + FRESH})
  void aRepairNeverSplicesInAnotherVersion(String before, String after) throws Exception {
    origin.serve(1, LARGE, before);
    get("a");
    damage(4);
    byte[] newer = origin.serve(2, LARGE, after);
    assertThatIOException().isThrownBy(() -> get("a")).withMessageContaining("changed");
    assertThat(get("a").bytes).isEqualTo(newer);
  }

  @ParameterizedTest
  @CsvSource({TAGGED + ", false", FRESH + ", false", FRESH + ", true"})
  void aDiskThatTakesNothingStillServesEveryReader(String fields, boolean chunked)
      throws Exception {
    Files.createFile(folder.resolve("web"));
    origin.chunked = chunked;
    byte[] bytes = origin.serve(1, LARGE, fields);
    WebResponse fast = ask("GET", "a");
    WebResponse slow = ask("GET", "a");
    int had = read(slow.body(), 1).length;
    assertThat(finish(fast).bytes).isEqualTo(bytes);
    assertThat(finish(slow).bytes).isEqualTo(copyOfRange(bytes, had, LARGE));
    assertThat(store.index().count()).isZero();
  }

  @Test
  void aChunkedBodyThatOutgrowsTheShareArrivesWhole() throws Exception {
    origin.chunked = true;
    byte[] bytes = origin.serve(1, 32 * SLICE, FRESH);
    assertThat(get("a").bytes).isEqualTo(bytes);
    assertThat(store.index().count()).isZero();
  }

  @Test
  void aReaderOutlastsThePurgeOfItsObject() throws Exception {
    byte[] bytes = origin.serve(1, LARGE, TAGGED);
    get("a");
    WebResponse reading = ask("GET", "a");
    store.dropAll(object -> true);
    byte[] newer = origin.serve(2, LARGE, RETAGGED);
    assertThat(get("a").bytes).isEqualTo(newer);
    assertThat(finish(reading).bytes).isEqualTo(bytes);
  }

  private void damage(int slice) throws IOException {
    byte[] contents = Files.readAllBytes(file(slice));
    contents[100] ^= 1;
    Files.write(file(slice), contents);
  }
}
