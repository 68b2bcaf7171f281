package org.lamina.adapter.source.http;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.lamina.adapter.source.file.RefusedRead;
import org.lamina.adapter.store.FillMemory;
import org.lamina.media.Refusal;
import org.lamina.media.file.MediaFile;
import org.lamina.media.file.MediaFile.Range;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.title.Validity;

/** One version of a file at a web server. A read that was not announced fetches a little ahead. */
final class RemoteFile implements MediaFile {
  private static final int MIN_AHEAD = 2048;
  private static final int MAX_AHEAD = 2 << 20;

  /**
   * A server may refuse several ranges once, and break off a response that has long stood still.
   */
  private static final int MAX_SETBACKS = 2;

  private static final Duration REST = Duration.ofMillis(1500);

  private final FileAddress address;
  private final FileFinder.Found found;
  private final FillMemory memory;
  private final FetchedBytes bytes;
  private final RangeFetcher fetcher;
  private final boolean sequential;

  /** By their names; a name that is not there has none. */
  private final Map<String, Optional<FileFinder.Found>> neighbours = new ConcurrentHashMap<>();

  private Validity validity;
  private long fetchedUpTo = -1;
  private long ahead = MIN_AHEAD;

  /** Whether bytes have come since the server last confirmed the version. */
  private boolean unconfirmed;

  /** How many of the shared bytes, which other readers have fetched, were there at that time. */
  private long confirmedShared;

  private boolean closed;

  /**
   * Takes over the bytes, which are those that were found or more.
   *
   * @param sequential whether it is read from front to back, so that announced reads go ahead too
   */
  RemoteFile(
      FileAddress address,
      FileFinder.Found found,
      FillMemory memory,
      FetchedBytes bytes,
      boolean sequential) {
    this.address = address;
    this.found = found;
    this.memory = memory;
    this.bytes = bytes;
    this.sequential = sequential;
    validity = found.validity();
    fetcher = new RangeFetcher(address, found.version(), bytes.shared());
  }

  /** One that keeps all that it reads among the bytes that were found, and takes those over. */
  static RemoteFile keeping(FileAddress address, FileFinder.Found found, FillMemory memory) {
    return new RemoteFile(
        address, found, memory, new FetchedBytes(memory, found.bytes(), 0), false);
  }

  @Override
  public String name() {
    return address.name();
  }

  @Override
  public long size() {
    return found.version().size();
  }

  @Override
  public String stamp() {
    return found.version().stamp();
  }

  @Override
  public boolean isRemote() {
    return true;
  }

  @Override
  public int rangeCost() throws IOException {
    return fetcher.rangeCost();
  }

  Validity validity() {
    return validity;
  }

  @Override
  public void read(long offset, ByteBuffer into) throws IOException {
    if (offset < 0 || offset > size() - into.remaining()) {
      throw UnplayableFile.halfCopied();
    }
    for (long at = offset; into.hasRemaining(); ) {
      int count = bytes.read(at, into);
      if (count == 0) {
        fetch(List.of(withMoreAhead(new Range(at, into.remaining()))));
      }
      at += count;
    }
  }

  @Override
  public void willRead(List<Range> ranges) throws IOException {
    List<Range> inside =
        ranges.stream()
            .filter(range -> range.offset() >= 0 && range.offset() < size() && range.length() > 0)
            .map(range -> upToTheEnd(range.offset(), range.length()))
            .toList();
    List<Range> missing = bytes.missing(RangeFetcher.joined(inside, 0));
    fetch(sequential && missing.size() == 1 ? List.of(withMoreAhead(missing.get(0))) : missing);
  }

  @Override
  public void hasRead(long offset) {
    bytes.hasRead(offset);
  }

  @Override
  public List<MediaFile> neighbours(String stem, List<String> extensions) throws IOException {
    List<String> names = extensions.stream().map(stem::concat).toList();
    address
        .session()
        .runAll(
            names.stream()
                .filter(name -> !neighbours.containsKey(name))
                .<WebServer.Request>map(name -> () -> neighbours.put(name, findNeighbour(name)))
                .toList());
    List<MediaFile> files = new ArrayList<>();
    for (String name : names) {
      neighbours
          .getOrDefault(name, Optional.empty())
          .ifPresent(
              neighbour -> {
                neighbour.bytes().retain();
                files.add(keeping(address.beside(name), neighbour, memory));
              });
    }
    return files;
  }

  @Override
  public boolean isBeingWritten() throws IOException {
    if (!found.recent() || !found.version().isIdentified()) {
      return false;
    }
    address.session().meter().sleep(REST);
    return new FileFinder(address, memory).confirm(found.version()).isEmpty();
  }

  /**
   * A file that is overwritten in place changes under a response that has already stated its
   * version, so the server is asked again after the bytes have come.
   */
  void requireUnchanged() throws IOException {
    boolean atomic = address.session().server().isBucket() && found.version().hasStrongEtag();
    long shared = bytes.shared().bytes();
    // The finder has confirmed a file that it downloaded, and nothing else is fetched of that.
    if (!atomic
        && (unconfirmed || (found.version().isReadByRange() && shared != confirmedShared))) {
      validity =
          new FileFinder(address, memory)
              .confirm(found.version())
              .orElseThrow(RefusedRead::changed);
    }
    unconfirmed = false;
    confirmedShared = shared;
  }

  boolean isConfirmed() {
    return !unconfirmed;
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      bytes.release();
      neighbours.values().forEach(any -> any.ifPresent(neighbour -> neighbour.bytes().release()));
    }
  }

  /** Servers deny a file that they lack in many ways. Only an outage leaves the question open. */
  private Optional<FileFinder.Found> findNeighbour(String name) throws IOException {
    try {
      return Optional.of(new FileFinder(address.beside(name), memory).find(null, stamp -> false));
    } catch (UnplayableFile emptyOrAPage) {
      return Optional.empty();
    } catch (RefusedRead refused) {
      if (refused.isChange() || (refused.refusal().kind().isOutage() && !refused.isDenial())) {
        throw refused;
      }
      return Optional.empty();
    }
  }

  /** The longer that reads follow each other, the further ahead they fetch. */
  private Range withMoreAhead(Range range) {
    boolean follows = range.offset() >= fetchedUpTo && range.offset() <= fetchedUpTo + ahead;
    ahead = follows ? Math.min(MAX_AHEAD, 2 * Math.max(ahead, range.length())) : MIN_AHEAD;
    Range longer = upToTheEnd(range.offset(), Math.max(range.length(), ahead));
    fetchedUpTo = longer.end();
    return longer;
  }

  private Range upToTheEnd(long offset, long length) {
    return new Range(offset, Math.min(length, size() - offset));
  }

  private void fetch(List<Range> ranges) throws IOException {
    List<Range> missing = bytes.missing(ranges);
    for (int setbacks = 0; !missing.isEmpty(); ) {
      unconfirmed = true;
      long before = length(missing);
      try {
        fetcher.fetch(missing, bytes.target());
      } catch (RefusedRead failure) {
        if (!failure.refusal().is(Refusal.Kind.SOURCE_FAILED)
            || length(bytes.missing(missing)) == before
            || ++setbacks > MAX_SETBACKS) {
          throw failure;
        }
      }
      missing = bytes.missing(missing);
      if (length(missing) == before && ++setbacks > MAX_SETBACKS) {
        throw HttpFailures.failed("the origin does not send the ranges that it is asked for");
      }
    }
  }

  private static long length(List<Range> ranges) {
    return ranges.stream().mapToLong(Range::length).sum();
  }
}
