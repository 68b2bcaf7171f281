package org.lamina.adapter.source.http;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.ElasticWorkers;
import org.lamina.adapter.source.file.FillFile;
import org.lamina.adapter.store.FillMemory;
import org.lamina.media.Refusal;
import org.lamina.media.movie.Movie;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Description;

/** A fill's access to a file at a web server. */
final class RemoteFill implements FillFile {
  private static final Logger LOG = Logger.getLogger(RemoteFill.class.getName());

  private static final int GENERATION_BYTES = 256 << 10;

  /** A walk with no tables is some seconds ahead of the frames that are read. */
  private static final int WALKED_GENERATION_BYTES = 8 << 20;

  private record Opened(RemoteMovie movie, FetchedBytes bytes, RemoteFile file) {}

  private final RemoteMovies movies;
  private final RemoteMovies.Key key;
  private final FileAddress address;
  private final Description title;
  private final FillMemory memory;
  private final WebSession session;
  private volatile @Nullable Opened opened;
  private volatile boolean begun;

  RemoteFill(
      RemoteMovies movies,
      RemoteMovies.Key key,
      FileAddress address,
      Description title,
      FillMemory memory) {
    this.movies = movies;
    this.key = key;
    this.address = address;
    this.title = title;
    this.memory = memory;
    session = address.session();
  }

  @Override
  public CompletableFuture<Movie> open() {
    return Async.on(session.server().workers()::executeFirst, this::openNow);
  }

  private Movie openNow() throws Refusal {
    try {
      RemoteMovies.Held held = movies.open(key, address, title);
      Movie movie = held.movie().movie();
      boolean tables = movie.container().hasSampleTables();
      var bytes =
          new FetchedBytes(
              memory, held.found().bytes(), tables ? GENERATION_BYTES : WALKED_GENERATION_BYTES);
      held.movie().takeLeft().ifPresent(bytes::adopt);
      opened =
          new Opened(
              held.movie(), bytes, new RemoteFile(address, held.found(), memory, bytes, !tables));
      return movie;
    } catch (IOException failure) {
      throw HttpFailures.refusal(address, failure);
    } finally {
      session.meter().flush();
    }
  }

  /** A viewer may be waiting for a fill's first read, whereas later ones are usually ahead. */
  @Override
  public Executor reads() {
    ElasticWorkers workers = session.server().workers();
    Executor reads = begun ? workers : workers::executeFirst;
    begun = true;
    return reads;
  }

  @Override
  public RemoteFile file() {
    return requireNonNull(opened).file();
  }

  @Override
  public void requireUnchanged() throws IOException {
    try {
      file().requireUnchanged();
    } finally {
      session.meter().flush();
    }
  }

  @Override
  public Caching caching() {
    return file().validity().caching();
  }

  @Override
  public long bytesTaken(long sampleBytes) {
    return session.meter().total();
  }

  /** The meter reports the bytes by itself, since the answer sets its pace. */
  @Override
  public FillTraffic takeTraffic(long sampleBytes) {
    return new FillTraffic(0, 0, 0, session.meter().takeRoundTripMicros());
  }

  @Override
  public void cancel() {
    session.cancel();
  }

  @Override
  public void close() {
    session.meter().flush();
    Opened done = opened;
    if (done == null) {
      return;
    }
    try (RemoteFile file = done.file()) {
      if (file.isConfirmed()) {
        done.movie().leave(done.bytes().unread());
      }
    } catch (IOException noRoom) {
      LOG.log(Level.FINE, "what a fill had fetched ahead is not kept", noRoom);
    }
  }
}
