package org.lamina.node.webcache.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.logging.Logger;
import org.lamina.node.webcache.rules.HeaderFields;
import org.lamina.node.webcache.rules.WebName;

/** Keeps the files in step with the index, outside the index's lock. */
public final class WebStore {
  private static final Logger LOG = Logger.getLogger(WebStore.class.getName());

  private final WebIndex index;
  private final SliceFolder folder;
  private final LongConsumer bytesHeld;
  private long reported;

  /** Keeps a full disk to one line of the log. */
  private volatile boolean failing;

  /**
   * An empty store.
   *
   * @param limit the most bytes to hold
   * @param bytesHeld is told the total whenever it has changed, and before a file is written
   */
  public WebStore(Path root, long limit, Clock clock, LongConsumer bytesHeld) {
    this.index = new WebIndex(clock, limit);
    this.folder = new SliceFolder(root);
    this.bytesHeld = bytesHeld;
  }

  /** Matches the record with the files: what has only one of them goes. */
  public void restore(List<WebObject> recorded) {
    Map<UUID, Map<Integer, Long>> files = folder.inventory();
    recorded.stream()
        .sorted(Comparator.comparing(WebObject::used))
        .forEachOrdered(
            object ->
                index.restore(
                    object, Objects.requireNonNullElse(files.remove(object.id()), Map.of())));
    files.forEach((id, slices) -> slices.keySet().forEach(slice -> folder.delete(id, slice)));
    settle();
  }

  /** Its public methods change no file. */
  public WebIndex index() {
    return index;
  }

  public void limit(long bytes) {
    index.limit(bytes);
    settle();
  }

  /** Whether an object of this length could be held whole. */
  public boolean fits(long length) {
    return length <= index.limit() - (long) Slices.upTo(length) * SliceFolder.HEADER_BYTES;
  }

  /** The stored response for a request. The caller must {@link #release} it. */
  public Optional<StoredResponse> use(WebName name, String source, HeaderFields request) {
    return index.use(name, source, request);
  }

  /** Starts a copy with no bytes yet. The caller must {@link #release} it. */
  public StoredResponse add(WebObject object, HeaderFields request) {
    StoredResponse copy = index.add(object, request);
    settle();
    return copy;
  }

  /** Adds a user to a copy in use. */
  public void retain(StoredResponse copy) {
    index.retain(copy);
  }

  public void release(StoredResponse copy) {
    index.release(copy);
    settle();
  }

  public void amend(StoredResponse copy, UnaryOperator<WebObject> change) {
    index.amend(copy, change);
  }

  /** No later request finds the copy; its present users can read on. */
  public void drop(StoredResponse copy) {
    index.drop(copy);
    settle();
  }

  /** Tells how many were dropped. */
  public int dropAll(Predicate<WebObject> which) {
    int count = index.dropAll(which);
    settle();
    return count;
  }

  /** Stores a slice of a copy in use, if the share and the disk have room. */
  public void write(StoredResponse copy, int slice, ByteBuffer bytes) {
    long size = SliceFolder.HEADER_BYTES + (long) bytes.remaining();
    if (copy.holds(slice)) {
      return;
    }
    boolean reserved = index.reserve(copy, size);
    settle();
    if (reserved && !(tryToWrite(copy, slice, bytes) && copy.mark(slice, true))) {
      index.refund(copy, size);
      settle();
    }
  }

  /**
   * Reads and checks a slice of a copy in use; empty if it is damaged, and so held no more.
   *
   * @param room of {@link Slices#FILE_BYTES}, inside which the result lies
   */
  public Optional<ByteBuffer> read(StoredResponse copy, int slice, ByteBuffer room) {
    int count = Slices.size(slice, copy.object().length());
    try {
      return Optional.of(folder.read(copy.object().id(), slice, count, room));
    } catch (IOException e) {
      LOG.warning("A slice of a web object will be fetched again: " + e);
      folder.delete(copy.object().id(), slice);
      if (copy.mark(slice, false)) {
        index.refund(copy, SliceFolder.HEADER_BYTES + (long) count);
        settle();
      }
      return Optional.empty();
    }
  }

  private boolean tryToWrite(StoredResponse copy, int slice, ByteBuffer bytes) {
    try {
      folder.write(copy.object().id(), slice, bytes);
      failing = false;
      return true;
    } catch (IOException e) {
      if (!failing) {
        LOG.warning("Web objects are served without being stored: " + e);
      }
      failing = true;
      return false;
    }
  }

  private void settle() {
    for (StoredResponse copy : index.takeDiscarded()) {
      for (int slice : copy.slices()) {
        folder.delete(copy.object().id(), slice);
      }
    }
    report();
  }

  /** One at a time, so that an older total never follows a newer. */
  private synchronized void report() {
    long bytes = index.bytes();
    if (bytes != reported) {
      bytesHeld.accept(bytes);
      reported = bytes;
    }
  }
}
