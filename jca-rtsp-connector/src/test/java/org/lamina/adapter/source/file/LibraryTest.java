package org.lamina.adapter.source.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.channel.embedded.EmbeddedChannel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.source.rtsp.Feed;
import org.lamina.adapter.source.rtsp.OriginSession;
import org.lamina.media.Refusal;
import org.lamina.media.mp4.Film;
import org.lamina.media.mp4.Movie;
import org.lamina.media.rtp.RtpPacket;

class LibraryTest implements OriginSession.Listener {
  private static final int MAX_BYTES = 500_000;
  private static final int SECONDS = 10;

  @TempDir Path folder;

  private final Library library = new Library(task -> new Thread(task).start(), MAX_BYTES);
  private final EmbeddedChannel loop = new EmbeddedChannel();
  private final List<Refusal> failures = new ArrayList<>();
  private Feed feed;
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
  void aHeldFeedReadsNoFurtherUntilItIsReleased() throws IOException {
    playAndHold();
    assertThat(packets).isEqualTo(64);
    feed.hold(false);
    loop.runPendingTasks();
    assertThat(packets).isEqualTo(SECONDS * (Film.PICTURES + Film.SOUNDS));
    assertThat(feed.hasEnded()).isTrue();
    assertThat(failures).isEmpty();
  }

  @Test
  void aFileThatIsCutWhileItIsReadFailsItsFeed() throws IOException {
    playAndHold();
    Files.write(folder.resolve("a.mp4"), new byte[100]);
    feed.hold(false);
    loop.runPendingTasks();
    assertThat(feed.hasEnded()).isFalse();
    assertThat(failures).extracting(Refusal::kind).containsExactly(Refusal.Kind.GONE);
  }

  private void playAndHold() throws IOException {
    write("a.mp4", SECONDS);
    Movie movie = open("a.mp4").join();
    feed =
        new FileFeed(
            () -> CompletableFuture.completedFuture(movie), loop.eventLoop(), Runnable::run);
    var playing = feed.describe().thenCompose(sdp -> feed.play(null, this));
    loop.runPendingTasks();
    assertThat(playing).isCompleted();
  }

  @Override
  public void packet(int track, RtpPacket packet, boolean afterLoss) {
    if (++packets == 1) {
      feed.hold(true);
    }
  }

  @Override
  public void trackEnded() {}

  @Override
  public void lost(Refusal cause) {
    failures.add(cause);
  }

  private void write(String name, int seconds) throws IOException {
    Files.write(folder.resolve(name), new Film(seconds).bytes());
  }

  private CompletableFuture<Movie> open(String name) {
    return library.open(new Upstream(folder.toUri(), null, Upstream.Transport.TCP), name);
  }
}
