package org.lamina.node.webcache.serve;

import java.io.IOException;
import java.security.MessageDigest;
import java.util.Optional;
import java.util.logging.Logger;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.lamina.node.webcache.fetch.Download;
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
  private final Refetch refetch;

  /**
   * A hash of all bytes read so far; null if a strong validator can vouch for a second transfer.
   */
  private final @Nullable MessageDigest digest;

  private long position;
  private int tries;
  private boolean downloaded;
  private byte[] fileBuffer = new byte[0];
  private @Nullable Slice slice;
  private @Nullable SharedDownload transfer;
  private @Nullable ResponseBody rest;

  /** Keeps the copy in use until it is closed. */
  CopyReader(
      StoredResponse copy,
      ByteSpan span,
      WebStore store,
      SharedDownloads downloads,
      Refetch refetch) {
    this.copy = copy;
    this.span = span;
    this.store = store;
    this.downloads = downloads;
    this.refetch = refetch;
    this.position = span.from();
    this.digest = copy.object().isResumable() ? null : DigestUtils.getSha256Digest();
    store.retain(copy);
  }

  /** Whether all is on disk. Checks the first slice, while another answer is still possible. */
  boolean findsAllOnDisk() {
    if (!span.isEmpty()) {
      load(Slices.at(position));
    }
    return copy.holds(span);
  }

  /** Joins a transfer that brings the first missing slice, if there is one. */
  boolean joinsTransfer() {
    return join(firstMissing()) || copy.holds(span);
  }

  /** Asks the origin for the first missing slices, and tells whether it has this version still. */
  boolean startsTransfer() throws IOException {
    return copy.object().isResumable() && fetch(firstMissing());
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
  public int read(byte[] into) throws IOException {
    while (rest == null) {
      long end = Math.min(span.to(), copy.object().length());
      if (position >= end) {
        return -1;
      }
      if (slice != null && slice.has(position)) {
        return take(slice, into, end);
      }
      locate(Slices.at(position));
    }
    return rest.read(into);
  }

  @Override
  public void close() {
    try {
      finishSlice();
    } finally {
      follow(null);
      if (rest != null) {
        rest.close();
      }
      store.release(copy);
    }
  }

  private int take(Slice from, byte[] into, long end) {
    int count = (int) Math.min(into.length, Math.min(end, from.end()) - position);
    System.arraycopy(from.bytes, (int) (position - Slices.start(from.number)), into, 0, count);
    if (digest != null) {
      digest.update(into, 0, count);
    }
    position += count;
    tries = 0;
    return count;
  }

  private void locate(int number) throws IOException {
    if (load(number)) {
      return;
    }
    if (transfer != null && (transfer.brings(number) || transfer.isBroken())) {
      await(transfer);
    } else if (!join(number) && !copy.holds(number) && position < copy.object().length()) {
      fetchAgain(number);
    }
  }

  private void await(SharedDownload followed) throws IOException {
    try {
      slice = followed.await(position);
    } catch (IOException e) {
      if (!followed.brokeAfterPause()) {
        throw e;
      }
      slice = null;
    }
    if (slice == null) {
      follow(null);
    }
  }

  private void fetchAgain(int number) throws IOException {
    if (digest != null) {
      follow(null);
      store.drop(copy);
      rest = refetch.rest(copy.object(), span, position, digest.digest());
    } else if (++tries > MAX_TRIES) {
      throw new IOException("the origin does not send the rest");
    } else {
      try {
        if (!fetch(number)) {
          throw Refetch.changed();
        }
      } catch (SliceRefused refused) {
        refused.answer().close();
        throw refused;
      }
    }
  }

  private boolean load(int number) {
    if (!copy.holds(number)) {
      return false;
    }
    int size = Slices.size(number, copy.object().length());
    if (fileBuffer.length < size) {
      fileBuffer = new byte[size];
    }
    slice = null;
    if (store.read(copy, number, fileBuffer, size)) {
      slice = new Slice(number, fileBuffer);
      slice.filled = size;
    }
    return slice != null;
  }

  private boolean join(int number) {
    SharedDownload found = downloads.join(copy, number);
    if (found != null) {
      follow(found);
    }
    return found != null;
  }

  private boolean fetch(int number) throws IOException {
    int to = Math.min(copy.firstHeld(number + 1), Slices.upTo(span.to()));
    Optional<Download> download = refetch.slices(copy.object(), number, Math.max(to, number + 1));
    download.ifPresentOrElse(
        same -> follow(downloads.start(copy, same, true)), () -> store.drop(copy));
    return download.isPresent();
  }

  private int firstMissing() {
    return Math.min(copy.firstMissing(Slices.at(position)), Slices.at(span.to() - 1));
  }

  /** A range seldom ends where a slice does, and only whole slices are stored. */
  private void finishSlice() {
    if (transfer == null || span.isEmpty() || position < span.to()) {
      return;
    }
    int last = Slices.at(position - 1);
    long end = Slices.start(last) + Slices.size(last, copy.object().length());
    boolean useful = copy.object().isResumable() || copy.object().length() <= Slices.BYTES;
    try {
      if (useful && transfer.brings(last)) {
        transfer.await(end - 1);
      }
    } catch (IOException e) {
      LOG.fine(() -> "The end of a slice did not arrive: " + e);
    }
  }
}
