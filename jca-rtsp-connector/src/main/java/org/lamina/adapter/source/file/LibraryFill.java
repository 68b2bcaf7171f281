package org.lamina.adapter.source.file;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.media.Refusal;
import org.lamina.media.file.LocalFile;
import org.lamina.media.movie.Movie;
import org.lamina.media.title.Caching;

/** A fill's access to a file of the library. */
final class LibraryFill implements FillFile {
  private final Supplier<CompletableFuture<LibraryMovie>> finder;
  private final Executor reads;
  private volatile @Nullable LibraryMovie found;
  private @Nullable LocalFile opened;

  LibraryFill(Supplier<CompletableFuture<LibraryMovie>> finder, Executor reads) {
    this.finder = finder;
    this.reads = reads;
  }

  @Override
  public CompletableFuture<Movie> open() {
    return finder
        .get()
        .thenApply(
            movie -> {
              found = movie;
              return movie.movie();
            });
  }

  @Override
  public Executor reads() {
    return reads;
  }

  @Override
  public LocalFile file() throws IOException {
    if (opened == null) {
      opened = LocalFile.of(requireNonNull(found).file());
    }
    return opened;
  }

  @Override
  public void requireUnchanged() throws IOException {
    if (!requireNonNull(found).movie().stamp().equals(file().stamp()) || !file().isUnchanged()) {
      throw new RefusedRead(Refusal.Kind.GONE, "the file has changed");
    }
  }

  @Override
  public Caching caching() {
    return Caching.UNRESTRICTED;
  }

  @Override
  public long bytesTaken(long sampleBytes) {
    return sampleBytes;
  }

  @Override
  public FillTraffic takeTraffic(long sampleBytes) {
    return new FillTraffic(sampleBytes, 0, 0, 0);
  }

  @Override
  public void cancel() {}

  @Override
  public void close() throws IOException {
    if (opened != null) {
      opened.close();
    }
  }
}
