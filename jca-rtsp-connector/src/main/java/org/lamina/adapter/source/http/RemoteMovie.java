package org.lamina.adapter.source.http;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.store.SparseBytes;
import org.lamina.media.movie.Movie;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Description;
import org.lamina.media.title.Validity;

/**
 * A remote file that has been parsed, with the bytes that parsing it has fetched: its tables, or
 * all of it if its server sends no ranges. Safe on any thread.
 */
final class RemoteMovie {
  private final Movie movie;
  private final Description description;
  private final FileVersion version;
  private final SparseBytes bytes;
  private volatile Validity validity;

  /** What the latest fill fetched beyond its last block. */
  private @Nullable SparseBytes left;

  private boolean discarded;

  /** Takes over a hold on the bytes. */
  RemoteMovie(
      Movie movie, String validator, FileVersion version, Validity validity, SparseBytes bytes) {
    description =
        movie
            .sdp()
            .description()
            .with(new Validity(validator, null, false, Duration.ZERO, Caching.UNRESTRICTED));
    this.movie = movie;
    this.version = version;
    this.validity = validity;
    this.bytes = bytes;
  }

  Movie movie() {
    return movie;
  }

  /** With the validator of its version. */
  Description description() {
    return description;
  }

  long bytes() {
    return bytes.bytes();
  }

  void confirmed(Validity stated) {
    validity = stated;
  }

  /** With a new hold on its bytes; empty once it has been discarded. */
  synchronized Optional<FileFinder.Found> hold() {
    return discarded
        ? Optional.empty()
        : Optional.of(new FileFinder.Found(version, validity, false, bytes.retain()));
  }

  /** The caller must release them. */
  synchronized Optional<SparseBytes> takeLeft() {
    Optional<SparseBytes> taken = Optional.ofNullable(left);
    left = null;
    return taken;
  }

  synchronized void leave(SparseBytes unread) {
    takeLeft().ifPresent(SparseBytes::release);
    if (discarded) {
      unread.release();
    } else {
      left = unread;
    }
  }

  /** The fills that hold its bytes go on. */
  synchronized void discard() {
    if (!discarded) {
      discarded = true;
      takeLeft().ifPresent(SparseBytes::release);
      bytes.release();
    }
  }
}
