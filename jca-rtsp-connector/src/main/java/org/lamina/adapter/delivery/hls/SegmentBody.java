package org.lamina.adapter.delivery.hls;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.PooledByteBufAllocator;
import java.nio.BufferOverflowException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.HttpBody;
import org.lamina.adapter.reader.BlockReaders;
import org.lamina.media.Refusal;
import org.lamina.media.fmp4.Content;
import org.lamina.media.frame.DamagedFrame;

/**
 * A media segment on its way out. Fragments are added as they are settled, and each piece is copied
 * from their blocks only when the one before has been written. Safe on any thread.
 */
final class SegmentBody implements HttpBody {
  /**
   * A sample or some boxes.
   *
   * @param completes the part of the title that has been sent with it, if it is a fragment's last
   */
  private record Item(Content content, SharedBlock block, SentSegments.@Nullable Part completes) {}

  private final SendRate rate;
  private final SentSegments sent;
  private final BlockReaders.Timer timer;
  private final Consumer<Boolean> whenClosed;
  private final Deque<Item> queued = new ArrayDeque<>();
  private final List<Item> inPiece = new ArrayList<>();
  private final List<SharedBlock> held = new ArrayList<>();
  private @Nullable ByteBuf piece;
  private @Nullable CompletableFuture<Optional<ByteBuffer>> awaited;
  private @Nullable Refusal failure;

  /** What has been written of one block, and not yet been told. */
  private SentSegments.@Nullable Part played;

  private @Nullable SharedBlock playedBlock;
  private long length;
  private boolean finished;
  private boolean delayed;
  private boolean closed;
  private volatile long activeAt = System.nanoTime();

  /** {@code whenClosed} is told whether all of it was written. */
  SegmentBody(
      SendRate rate, SentSegments sent, BlockReaders.Timer timer, Consumer<Boolean> whenClosed) {
    this.rate = rate;
    this.sent = sent;
    this.timer = timer;
    this.whenClosed = whenClosed;
  }

  /** Holds a block until the body is closed. Its caller holds it too. */
  synchronized void hold(SharedBlock block) {
    if (!closed) {
      held.add(block.retain());
    }
  }

  /** Adds a fragment from blocks that it holds. {@link #supply} sends it on. */
  synchronized void add(
      List<Content> contents, SharedBlock block, SentSegments.@Nullable Part part) {
    for (int i = 0; i < contents.size() && !closed; i++) {
      queued.add(new Item(contents.get(i), block, i == contents.size() - 1 ? part : null));
      length += contents.get(i).size();
    }
  }

  /** Says that nothing more is added, and returns the length. */
  synchronized long finish() {
    finished = true;
    return length;
  }

  /** Breaks it off. */
  void fail(Refusal cause) {
    synchronized (this) {
      failure = failure == null ? cause : failure;
      tellPlayed();
    }
    supply();
  }

  synchronized boolean isOver() {
    return closed || failure != null;
  }

  /** The {@link System#nanoTime} at which its viewer last took a piece. */
  long activeAt() {
    return activeAt;
  }

  @Override
  public CompletableFuture<Optional<ByteBuffer>> next() {
    var next = new CompletableFuture<Optional<ByteBuffer>>();
    activeAt = System.nanoTime();
    synchronized (this) {
      releasePiece(true);
      awaited = next;
    }
    supply();
    return next;
  }

  @Override
  public void close(boolean whole) {
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
      releasePiece(whole);
      tellPlayed();
      queued.clear();
      held.forEach(SharedBlock::release);
      held.clear();
    }
    whenClosed.accept(whole);
  }

  /** Gives the piece that is awaited, if there is one to give. */
  void supply() {
    CompletableFuture<Optional<ByteBuffer>> answered;
    Optional<ByteBuffer> next;
    Refusal cause;
    synchronized (this) {
      answered = awaited;
      if (answered == null
          || closed
          || (failure == null && (queued.isEmpty() ? !finished : mustWait()))) {
        return;
      }
      awaited = null;
      next = failure != null || queued.isEmpty() ? Optional.empty() : copyPiece();
      cause = failure;
    }
    if (cause == null) {
      answered.complete(next);
    } else {
      answered.completeExceptionally(cause);
    }
  }

  private boolean mustWait() {
    long millis = delayed ? 0 : rate.millisToWait();
    if (millis > 0) {
      delayed = true;
      timer.after(millis, this::resume);
    }
    return delayed;
  }

  private void resume() {
    synchronized (this) {
      delayed = false;
    }
    supply();
  }

  private Optional<ByteBuffer> copyPiece() {
    int limit = rate.pieceBytes();
    int size = 0;
    while (!queued.isEmpty() && (size == 0 || size + queued.getFirst().content.size() <= limit)) {
      size += queued.getFirst().content.size();
      inPiece.add(queued.removeFirst());
    }
    rate.spend(size);
    piece = PooledByteBufAllocator.DEFAULT.directBuffer(size);
    ByteBuffer out = piece.nioBuffer(0, size);
    try {
      inPiece.forEach(item -> item.content.writeTo(out));
    } catch (DamagedFrame | InternalError | BufferOverflowException damage) {
      out.clear();
    }
    if (out.hasRemaining()) {
      inPiece.forEach(item -> item.block.frames().markDamaged());
      failure = new Refusal(Refusal.Kind.INTERNAL_ERROR, DamagedFrame.CAUSE);
    }
    return Optional.of(out.flip());
  }

  private void releasePiece(boolean written) {
    if (piece != null) {
      piece.release();
      piece = null;
    }
    long bytes = 0;
    for (int i = 0; written && i < inPiece.size(); i++) {
      Item item = inPiece.get(i);
      bytes += item.content.size();
      if (item.completes != null || i == inPiece.size() - 1) {
        sent.written(bytes, item.block.opened().source());
        bytes = 0;
      }
      if (item.completes != null) {
        extendPlayed(item.completes, item.block);
      }
    }
    inPiece.clear();
  }

  private void extendPlayed(SentSegments.Part part, SharedBlock block) {
    if (!block.equals(playedBlock)) {
      tellPlayed();
    }
    playedBlock = block;
    played =
        played == null
            ? part
            : new SentSegments.Part(
                played.from(),
                part.to(),
                part.layers(),
                played.pictures() + part.pictures(),
                played.thinned() + part.thinned(),
                played.lost() + part.lost());
  }

  private void tellPlayed() {
    if (played != null && playedBlock != null) {
      sent.played(played, playedBlock.isStored());
      played = null;
    }
  }
}
