package org.lamina.adapter.source.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.channel.embedded.EmbeddedChannel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.source.RecordingSink;
import org.lamina.adapter.source.Transfer;
import org.lamina.media.Refusal;
import org.lamina.media.frame.Tracks;
import org.lamina.media.mp4.Film;
import org.lamina.media.mp4.Movie;
import org.lamina.media.time.Landmark;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

class LibraryTest extends RecordingSink {
  private static final int MAX_BYTES = 500_000;
  private static final int SECONDS = 10;

  @TempDir Path folder;

  private final Library library = new Library(task -> new Thread(task).start(), MAX_BYTES);
  private final EmbeddedChannel loop = new EmbeddedChannel();
  private Transfer transfer;
  private int packets;

  @AfterEach
  void close() {
    library.close();
  }

  @Test
  void aFileIsParsedOnceForAllAndAgainWhenItHasChanged() throws IOException {
    write("a.mp4", 600);
    List<CompletableFuture<Movie>> asked = Stream.generate(() -> open("a.mp4")).limit(20).toList();
    Movie first = asked.get(0).join();
    assertThat(asked).allSatisfy(other -> assertThat(other.join()).isSameAs(first));
    write("a.mp4", 1);
    assertThat(open("a.mp4").join().sdp().duration().seconds()).isEqualTo(1);
  }

  @Test
  void parsedFilesAreKeptUpToABoundInBytes() throws IOException {
    List<Movie> parsed = new ArrayList<>();
    for (int i = 0; i < 200; i++) {
      write(i + ".mp4", 1);
      parsed.add(open(i + ".mp4").join());
    }
    int kept = 0;
    for (Movie movie : parsed) {
      // Only the same parse is equal, since cursors have no equality of their own.
      Movie again = open(movie.file().getFileName().toString()).join();
      kept += again.equals(movie) ? movie.heapBytes() : 0;
    }
    assertThat(kept).isBetween(1, MAX_BYTES);
  }

  @Test
  void aFileThatCannotBePlayedIsRefused() throws IOException {
    Files.writeString(folder.resolve("a.mp4"), "These are the minutes.");
    assertThatThrownBy(() -> open("a.mp4").join())
        .hasRootCauseMessage("a.mp4 cannot be played: it is not an MP4 file");
  }

  @Test
  void aHeldTransferReadsNoFurtherUntilItIsReleased() throws IOException {
    playAndHold();
    assertThat(packets).isEqualTo(64);
    transfer.hold(false);
    loop.runPendingTasks();
    assertThat(packets).isEqualTo(SECONDS * (Film.PICTURES + Film.SOUNDS));
    assertThat(endings).containsExactly("finished");
    assertThat(failures).isEmpty();
  }

  @Test
  void aFileThatIsCutWhileItIsReadFailsItsTransfer() throws IOException {
    playAndHold();
    Files.write(folder.resolve("a.mp4"), new byte[100]);
    transfer.hold(false);
    loop.runPendingTasks();
    assertThat(endings).doesNotContain("finished");
    assertThat(failures).extracting(Refusal::kind).containsExactly(Refusal.Kind.GONE);
  }

  private void playAndHold() throws IOException {
    write("a.mp4", SECONDS);
    Movie movie = open("a.mp4").join();
    var title =
        new Title(new TitleName("library", "a.mp4"), new UUID(1, 2), movie.sdp().description());
    var order = new FillOrder(1, title, upstream(), Landmark.START, false, 4, Set.of());
    transfer =
        new FileTransfer(
            () -> CompletableFuture.completedFuture(movie),
            order,
            Tracks.of(movie.sdp().tracks()),
            loop.eventLoop(),
            this);
    transfer.start();
    loop.runPendingTasks();
    assertThat(endings).isEmpty();
  }

  @Override
  public void progressed() {
    if (++packets == 1) {
      transfer.hold(true);
    }
  }

  private Upstream upstream() {
    return new Upstream(folder.toUri(), null, Upstream.Transport.TCP, Dialect.PLAIN);
  }

  private void write(String name, int seconds) throws IOException {
    Files.write(folder.resolve(name), new Film(seconds).bytes());
  }

  private CompletableFuture<Movie> open(String name) {
    return library.open(upstream(), name);
  }
}
