package org.lamina.adapter.source.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.channel.embedded.EmbeddedChannel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.source.RecordingSink;
import org.lamina.adapter.source.Transfer;
import org.lamina.adapter.store.SegmentFolder;
import org.lamina.media.Refusal;
import org.lamina.media.block.SegmentId;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.mp4.Film;
import org.lamina.media.segment.LayeredBlock;
import org.lamina.media.time.Landmark;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

class LibraryTest extends RecordingSink {
  private static final int MAX_BYTES = 500_000;
  private static final int SECONDS = 10;
  private static final int PICTURE_BYTES = 20_000;

  /** With the sound, less than one picture. */
  private static final int HEADERS_AND_TABLES = 10_000;

  @TempDir Path folder;

  private SegmentFolder segments;
  private Library library;
  private final EmbeddedChannel loop = new EmbeddedChannel();
  private Transfer transfer;
  private boolean holding;
  private int frames;

  @BeforeEach
  void open() throws IOException {
    segments = new SegmentFolder(folder.resolve("cache"));
    library = new Library(task -> new Thread(task).start(), segments, MAX_BYTES);
  }

  @AfterEach
  void close() {
    library.close();
  }

  @Test
  void aFileIsParsedOnceForAllAndAgainWhenItHasChanged() throws IOException {
    write("a.mp4", 600);
    List<CompletableFuture<LibraryMovie>> asked =
        Stream.generate(() -> open("a.mp4")).limit(20).toList();
    LibraryMovie first = asked.get(0).join();
    assertThat(asked).allSatisfy(other -> assertThat(other.join().movie()).isSameAs(first.movie()));
    write("a.mp4", 1);
    assertThat(open("a.mp4").join().movie().sdp().duration().seconds()).isEqualTo(1);
  }

  @Test
  void parsedFilesAreKeptUpToABoundInBytes() throws IOException {
    List<LibraryMovie> parsed = new ArrayList<>();
    for (int i = 0; i < 200; i++) {
      write(i + ".mp4", 1);
      parsed.add(open(i + ".mp4").join());
    }
    int kept = 0;
    for (LibraryMovie movie : parsed) {
      // Only the same parse is equal, since cursors have no equality of their own.
      LibraryMovie again = open(movie.file().getFileName().toString()).join();
      kept += again.equals(movie) ? movie.movie().heapBytes() : 0;
    }
    assertThat(kept).isBetween(1, MAX_BYTES);
  }

  @Test
  void aFileThatCannotBePlayedIsRefused() throws IOException {
    Files.writeString(folder.resolve("a.mp4"), "These are the minutes.");
    assertThatThrownBy(() -> open("a.mp4").join())
        .hasRootCauseMessage(
            "a.mp4 cannot be played: it is not an MP4, Matroska, WebM, MPEG-TS, MP3, AAC, Opus or WAV file");
  }

  @Test
  void aHeldTransferReadsNoFurtherUntilItIsReleased() throws IOException {
    playAndHold();
    assertThat(completed).hasSize(1);
    transfer.hold(false);
    loop.runPendingTasks();
    assertThat(frames).isEqualTo(SECONDS * (Film.PICTURES + Film.SOUNDS));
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

  @Test
  void onlyTheOrderedLayersAreReadAndALaterOrderReadsOnlyTheRest() throws IOException {
    Files.write(folder.resolve("a.mp4"), new Film(SECONDS, PICTURE_BYTES).bytes());
    LibraryMovie movie = open("a.mp4").join();
    long whole = bytesRead(movie, 4);
    Map<SegmentId, ByteBuffer> ofOneFill = segmentFiles();
    ofOneFill.keySet().forEach(segments::delete);

    // Each second has a key frame, six pictures in each of layers 1 and 2, and twelve in layer 3.
    assertThat(whole).isBetween(pictures(25), pictures(25) + HEADERS_AND_TABLES);
    assertThat(bytesRead(movie, 1)).isBetween(pictures(1), pictures(1) + HEADERS_AND_TABLES);
    assertThat(segmentFiles().keySet()).extracting(SegmentId::layer).containsOnly(0);
    assertThat(bytesRead(movie, 2)).isBetween(pictures(6), pictures(6) + HEADERS_AND_TABLES);
    assertThat(segmentFiles().keySet()).extracting(SegmentId::layer).containsOnly(0, 1);
    frames = 0;
    assertThat(bytesRead(movie, 4)).isBetween(pictures(18), pictures(18) + HEADERS_AND_TABLES);

    assertThat(frames).as("for viewers").isEqualTo(SECONDS * (Film.PICTURES + Film.SOUNDS));
    assertThat(segmentFiles()).hasSize(4 * SECONDS / 2).isEqualTo(ofOneFill);
  }

  private static long pictures(int eachSecond) {
    return (long) SECONDS * eachSecond * PICTURE_BYTES;
  }

  /** What a fill of so many layers reads from the movie's file, as the JVM counts it. */
  private long bytesRead(LibraryMovie movie, int layers) throws IOException {
    Path events = folder.resolve("reads.jfr");
    try (var recording = new Recording()) {
      recording.enable("jdk.FileRead").withoutThreshold().withoutStackTrace();
      recording.start();
      endings.clear();
      start(movie, layers);
      assertThat(endings).containsExactly("finished");
      transfer.close().join();
      recording.stop();
      recording.dump(events);
    }
    return RecordingFile.readAllEvents(events).stream()
        .filter(read -> movie.file().toString().equals(read.getString("path")))
        .mapToLong(read -> read.getLong("bytesRead"))
        .sum();
  }

  private Map<SegmentId, ByteBuffer> segmentFiles() throws IOException {
    Map<SegmentId, ByteBuffer> files = new HashMap<>();
    for (SegmentId segment : segments.inventory().keySet()) {
      files.put(segment, ByteBuffer.wrap(Files.readAllBytes(segments.path(segment))));
    }
    return files;
  }

  private void playAndHold() throws IOException {
    write("a.mp4", SECONDS);
    holding = true;
    start(open("a.mp4").join(), 4);
    holding = false;
    assertThat(endings).isEmpty();
  }

  private void start(LibraryMovie movie, int layers) {
    var title =
        new Title(
            new TitleName("library", "a.mp4"), new UUID(1, 2), movie.movie().sdp().description());
    var order = new FillOrder(1, title, upstream(), Landmark.START, false, layers, Set.of());
    transfer =
        new FileTransfer(
            new LibraryFill(() -> CompletableFuture.completedFuture(movie), inTurn()),
            order,
            segments,
            loop.eventLoop(),
            this);
    transfer.start();
    loop.runPendingTasks();
  }

  /** Stores the layers that are not on disk, as the beans do. */
  @Override
  public void completed(BlockFrames block, LayeredBlock layered) {
    completed(block);
    frames += block.size();
    for (int layer = 0; layer < layered.layers().size(); layer++) {
      if (!Files.exists(segments.path(layered.block().segment(layer)))) {
        try {
          segments.write(layered.block(), layer, layered.layers().get(layer));
        } catch (IOException failure) {
          throw new UncheckedIOException(failure);
        }
      }
    }
    transfer.hold(holding);
  }

  private Upstream upstream() {
    return new Upstream(folder.toUri(), null, Upstream.Transport.TCP, Dialect.PLAIN);
  }

  private void write(String name, int seconds) throws IOException {
    Files.write(folder.resolve(name), new Film(seconds).bytes());
  }

  private CompletableFuture<LibraryMovie> open(String name) {
    return library.open(upstream(), name);
  }
}
