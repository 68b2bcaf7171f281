package org.lamina.node.webcache.serve;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.logging.Logger;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.lamina.node.webcache.fetch.FutureSteps;
import org.lamina.node.webcache.rules.ByteSpan;
import org.lamina.node.webcache.store.Slices;
import org.lamina.node.webcache.store.StoredResponse;
import org.lamina.node.webcache.store.WebStore;

/** Reads a span of a copy: each slice from disk, else from a transfer under way, else a new one. */
final class CopyReader implements ResponseBody {
  private static final Logger LOG = Logger.getLogger(CopyReader.class.getName());

  /** New transfers in a row that may bring nothing. */
  private static final int MAX_TRIES = 3;

  private final StoredResponse copy;
  private final ByteSpan span;
  private final WebStore store;
  private final SharedDownloads downloads;
  private final SliceLoader loader;
  private final Executor workers;
  private final Refetch refetch;

  /**
   * A hash of all bytes read so far; null if a strong validator can vouch for a second transfer.
   */
  private final @Nullable MessageDigest digest;

  private long position;
  private int tries;
  private boolean downloaded;
  private SliceLoader.@Nullable Loaded loaded;
  private @Nullable Slice slice;
  private @Nullable SharedDownload transfer;
  private @Nullable ResponseBody rest;
  private CompletableFuture<?> reading = completedFuture(null);
  private volatile boolean closed;

  /** Keeps the copy in use until it is closed. */
  CopyReader(
      StoredResponse copy,
      ByteSpan span,
      WebStore store,
      SharedDownloads downloads,
      SliceLoader loader,
      Executor workers,
      Refetch refetch) {
    this.copy = copy;
    this.span = span;
    this.store = store;
    this.downloads = downloads;
    this.loader = loader;
    this.workers = workers;
    this.refetch = refetch;
    this.position = span.from();
    this.digest = copy.object().isResumable() ? null : DigestUtils.getSha256Digest();
    store.retain(copy);
  }

  /** Whether all is on disk. Checks the first slice, while another answer is still possible. */
  boolean findsAllOnDisk() {
    if (!span.isEmpty()) {
      load();
    }
    return copy.holds(span);
  }

  /** Joins a transfer that brings the first missing slice, if there is one. */
  boolean joinsTransfer() {
    return join(firstMissing()) || copy.holds(span);
  }

  /** Asks the origin for the first missing slices, and tells whether it has this version still. */
  CompletableFuture<Boolean> startsTransfer() {
    return copy.object().isResumable() ? fetch(firstMissing()) : completedFuture(false);
  }

  /** Reads from a transfer that the caller has started or joined, and leaves the one before. */
  void follow(@Nullable SharedDownload next) {
    if (transfer != null) {
      downloads.leave(transfer);
    }
    transfer = next;
    downloaded |= next != null;
  }

  @Override
  public boolean isCached() {
    return !downloaded && rest == null;
  }

  @Override
  public CompletableFuture<Optional<ByteBuffer>> next() {
    if (loaded != null && loaded.from() != position) {
      unload();
    }
    CompletableFuture<Optional<ByteBuffer>> piece =
        hasPiece()
            ? take()
            : FutureSteps.startOn(
                    workers, () -> FutureSteps.until(() -> closed || hasPiece(), this::locate))
                .thenCompose(found -> take());
    reading = piece;
    return piece;
  }

  /** Takes effect once the step under way has ended, which may be writing a slice for others. */
  @Override
  public void close(boolean whole) {
    closed = true;
    var unused =
        reading
            .handle((piece, failure) -> true)
            .thenCompose(idle -> finishSlice())
            .whenComplete(
                (finished, failure) -> {
                  if (failure != null) {
                    LOG.fine(() -> "The end of a slice did not arrive: " + failure);
                  }
                  unload();
                  follow(null);
                  if (rest != null) {
                    rest.close(whole);
                  }
                  store.release(copy);
                });
  }

  private ByteSpan unread() {
    return new ByteSpan(position, Math.min(span.to(), copy.object().length()));
  }

  private boolean hasPiece() {
    return rest != null
        || unread().isEmpty()
        || loaded != null
        || (slice != null && slice.has(position));
  }

  private CompletableFuture<Optional<ByteBuffer>> take() {
    if (closed) {
      return failedFuture(new IOException("the viewer has left"));
    }
    if (rest != null) {
      return rest.next();
    }
    if (unread().isEmpty()) {
      return completedFuture(Optional.empty());
    }
    ByteBuffer piece =
        loaded != null ? loaded.bytes() : Objects.requireNonNull(slice).copy(unread());
    if (digest != null) {
      digest.update(piece.duplicate());
    }
    position += piece.remaining();
    tries = 0;
    return completedFuture(Optional.of(piece));
  }

  /** One step towards the next byte. */
  private CompletableFuture<?> locate() {
    int number = Slices.at(position);
    if (load()) {
      return completedFuture(null);
    }
    if (transfer != null && (transfer.brings(number) || transfer.isBroken())) {
      return advance(transfer);
    }
    boolean missing = !join(number) && !copy.holds(number) && position < copy.object().length();
    return missing ? fetchAgain(number) : completedFuture(null);
  }

  private CompletableFuture<Void> advance(SharedDownload followed) {
    return FutureSteps.recover(
            followed.advance(position),
            IOException.class,
            e -> followed.brokeAfterPause() ? completedFuture(Optional.empty()) : failedFuture(e))
        .thenAccept(
            reached -> {
              slice = reached.orElse(null);
              if (slice == null) {
                follow(null);
              }
            });
  }

  private CompletableFuture<?> fetchAgain(int number) {
    if (digest != null) {
      follow(null);
      store.drop(copy);
      return refetch
          .rest(copy.object(), span, position, digest.digest())
          .thenAccept(body -> rest = body);
    }
    if (++tries > MAX_TRIES) {
      return failedFuture(new IOException("the origin does not send the rest"));
    }
    return FutureSteps.recover(
            fetch(number),
            SliceRefused.class,
            refused -> {
              refused.answer().close();
              return failedFuture(refused);
            })
        .thenCompose(same -> same ? completedFuture(null) : failedFuture(Refetch.changed()));
  }

  private boolean load() {
    loaded = unread().isEmpty() ? null : loader.load(copy, unread()).orElse(null);
    return loaded != null;
  }

  private void unload() {
    if (loaded != null) {
      loaded.release().run();
      loaded = null;
    }
  }

  private boolean join(int number) {
    SharedDownload found = downloads.join(copy, number);
    if (found != null) {
      follow(found);
    }
    return found != null;
  }

  private CompletableFuture<Boolean> fetch(int number) {
    int to = Math.min(copy.firstHeld(number + 1), Slices.upTo(span.to()));
    return refetch
        .slices(copy.object(), number, Math.max(to, number + 1))
        .thenApply(
            download -> {
              download.ifPresentOrElse(
                  same -> follow(downloads.start(copy, same, true)), () -> store.drop(copy));
              return download.isPresent();
            });
  }

  private int firstMissing() {
    return Math.min(copy.firstMissing(Slices.at(position)), Slices.at(span.to() - 1));
  }

  /** A range seldom ends where a slice does, and only whole slices are stored. */
  private CompletableFuture<Void> finishSlice() {
    SharedDownload followed = transfer;
    if (followed == null || span.isEmpty() || position < span.to()) {
      return completedFuture(null);
    }
    int last = Slices.at(position - 1);
    long lastByte = Slices.start(last) + Slices.size(last, copy.object().length()) - 1;
    boolean useful = copy.object().isResumable() || copy.object().length() <= Slices.BYTES;
    if (!useful || !followed.lacks(lastByte) || !followed.brings(last)) {
      return completedFuture(null);
    }
    return FutureSteps.startOn(
        workers,
        () -> FutureSteps.until(() -> !followed.lacks(lastByte), () -> followed.advance(lastByte)));
  }
}
