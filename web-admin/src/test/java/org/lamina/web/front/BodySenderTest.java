package org.lamina.web.front;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.adapter.api.HttpBody;

class BodySenderTest implements ViewerSocket, HttpBody {
  private static final int STALL_SECONDS = 5;

  private final List<String> events = new ArrayList<>();
  private final Queue<CompletableFuture<Optional<ByteBuffer>>> pieces = new ArrayDeque<>();
  private BodySender sender = new BodySender(this, false);
  private CompletableFuture<Void> written = completedFuture(null);
  private int unsent;
  private boolean left;

  @Test
  void theHeadLeavesWithAPieceThatIsReadyAndALargePieceInParts() {
    ready("abcdef", "", "g");
    assertThat(send(200, "7")).isDone();
    assertThat(events).containsExactly("[abcd]", "[ef]", "[g]", "closed whole");
  }

  @Test
  void theHeadDoesNotWaitForALatePiece() {
    var late = new CompletableFuture<Optional<ByteBuffer>>();
    pieces.add(late);
    assertThat(send(200, null)).isNotDone();
    late.complete(Optional.of(UTF_8.encode("a")));
    assertThat(events).containsExactly("[]", "[a]", "closed whole");
  }

  @Test
  void manyReadyPiecesDoNotDeepenTheStack() {
    for (int i = 0; i < 100_000; i++) {
      ready("a");
    }
    assertThat(send(200, "100000")).isDone();
    assertThat(events).last().isEqualTo("closed whole");
  }

  @ParameterizedTest
  @CsvSource({"true, 200", "false, 304", "false, 204"})
  void aResponseWithoutABodyReadsNone(boolean head, int status) {
    sender = new BodySender(this, head);
    ready("a");
    assertThat(send(status, "1")).isDone();
    assertThat(events).containsExactly("[]", "closed");
  }

  @Test
  void aBodyThatFailsBreaksTheConnection() {
    ready("a");
    pieces.add(failedFuture(new IOException("reset")));
    assertThat(send(200, null)).isDone();
    assertThat(events).containsExactly("[a]", "broken off", "closed");
  }

  @ParameterizedTest
  @CsvSource({"2", "4"})
  void aBodyOfAnotherLengthThanStatedBreaksTheConnection(String length) {
    ready("a", "bc");
    assertThat(send(200, length)).isDone();
    assertThat(events).endsWith("broken off", "closed");
  }

  @Test
  void aViewerWhoLeavesIsNoticedWhileAPieceIsAwaited() {
    var late = new CompletableFuture<Optional<ByteBuffer>>();
    pieces.add(late);
    CompletableFuture<Void> ended = send(200, null);
    pass(10 * STALL_SECONDS);
    assertThat(ended).isNotDone();
    left = true;
    pass(1);
    assertThat(ended).isDone();
    late.complete(Optional.of(UTF_8.encode("a")));
    assertThat(events).containsExactly("[]", "broken off", "closed");
  }

  @Test
  void aResponseThatComesAfterItsViewerHasLeftIsClosed() {
    var answer = new CompletableFuture<ViewerResponse>();
    CompletableFuture<Void> ended = sender.send(answer);
    left = true;
    pass(2);
    assertThat(ended).isDone();
    answer.complete(new ViewerResponse(200, List.of(), this));
    assertThat(events).containsExactly("broken off", "closed");
  }

  @Test
  void aSlowViewerGoesOnAndAStalledOneIsCutOffBeforeItsPieceIsGivenBack() {
    written = new CompletableFuture<>();
    ready("a", "b");
    CompletableFuture<Void> ended = send(200, "2");
    for (unsent = 10; unsent > 1; unsent--) {
      pass(STALL_SECONDS);
    }
    assertThat(events).containsExactly("[a]");
    pass(STALL_SECONDS + 1);
    assertThat(events).containsExactly("[a]", "broken off");
    written.completeExceptionally(new IOException("closed"));
    assertThat(events).containsExactly("[a]", "broken off", "closed");
    assertThat(ended).isDone();
  }

  @Test
  void aWriteThatNeverEndsIsAbandoned() {
    written = new CompletableFuture<>();
    ready("a");
    assertThat(send(200, "1")).isNotDone();
    pass(3 * STALL_SECONDS);
    written.complete(null);
    assertThat(events).containsExactly("[a]", "broken off", "closed");
  }

  private void ready(String... texts) {
    for (String text : texts) {
      pieces.add(completedFuture(Optional.of(UTF_8.encode(text))));
    }
  }

  private CompletableFuture<Void> send(int status, String length) {
    var response = new ViewerResponse(status, List.of(), this);
    return sender.send(
        completedFuture(length == null ? response : response.with("Content-Length", length)));
  }

  private void pass(int seconds) {
    for (int i = 0; i < seconds; i++) {
      sender.tick(STALL_SECONDS);
    }
  }

  @Override
  public CompletableFuture<Optional<ByteBuffer>> next() {
    return pieces.isEmpty() ? completedFuture(Optional.empty()) : pieces.remove();
  }

  @Override
  public void close(boolean whole) {
    events.add(whole ? "closed whole" : "closed");
  }

  @Override
  public void setHead(int status, List<Map.Entry<String, String>> fields) {}

  @Override
  public CompletableFuture<Void> write(ByteBuffer piece) {
    byte[] part = new byte[Math.min(4, piece.remaining())];
    piece.get(part);
    events.add("[" + new String(part, UTF_8) + "]");
    return written;
  }

  @Override
  public int unsentBytes() {
    return unsent;
  }

  @Override
  public boolean hasLeft() {
    return left;
  }

  @Override
  public void breakOff() {
    events.add("broken off");
  }
}
