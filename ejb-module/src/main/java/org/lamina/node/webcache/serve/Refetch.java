package org.lamina.node.webcache.serve;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.commons.codec.digest.DigestUtils;
import org.lamina.node.webcache.fetch.Download;
import org.lamina.node.webcache.fetch.FutureSteps;
import org.lamina.node.webcache.fetch.ObjectAddress;
import org.lamina.node.webcache.rules.ByteSpan;
import org.lamina.node.webcache.rules.CacheRules;
import org.lamina.node.webcache.rules.HeaderFields;
import org.lamina.node.webcache.rules.Validators;
import org.lamina.node.webcache.store.Slices;
import org.lamina.node.webcache.store.WebObject;

/**
 * Fetches more of a stored object, and makes sure that it is the same version.
 *
 * @param fields a viewer's, as they go to the origin
 */
record Refetch(ObjectAddress address, HeaderFields fields) {
  /** Redirects for the moment, as to a login page. */
  private static final Set<Integer> DETOURS = Set.of(302, 303, 307);

  /**
   * Slices of an object that has a strong validator; empty if the origin has another version now.
   * No If-Range is sent: origins may ignore it, and may leave the validator out if they do not.
   * Fails with {@link SliceRefused} if the answer leaves open which version it has.
   */
  CompletableFuture<Optional<Download>> slices(WebObject object, int from, int to) {
    ByteSpan span = new ByteSpan(Slices.start(from), Math.min(Slices.start(to), object.length()));
    return send(fields.with("Range", span.range()))
        .thenCompose(
            download -> {
              int status = download.head().status();
              // A 416 means that the object is shorter now.
              return DETOURS.contains(status) || (!CacheRules.isVerdict(status) && status != 416)
                  ? failedFuture(new SliceRefused(download))
                  : completedFuture(ifSameVersion(download, object, from));
            });
  }

  private static Optional<Download> ifSameVersion(Download download, WebObject object, int from) {
    if (Validators.alike(object.head(), download.head())
        && Validators.strong(download.head()).equals(Optional.of(object.validator()))
        && download.length() == object.length()
        && SharedDownload.contains(download, from)) {
      return Optional.of(download);
    }
    download.close();
    return Optional.empty();
  }

  /**
   * The rest of a span of an object that has no strong validator. The download starts over, and
   * goes on only if it repeats exactly what the viewer has had.
   *
   * @param digest of the bytes from the span's start to {@code position}
   */
  CompletableFuture<ResponseBody> rest(
      WebObject object, ByteSpan span, long position, byte[] digest) {
    return send(fields)
        .thenCompose(
            download ->
                repeats(download, object, new ByteSpan(span.from(), position), digest)
                    .<ResponseBody>thenCompose(
                        same -> {
                          var rest = new UncachedBody(download, new ByteSpan(position, span.to()));
                          return same
                              ? completedFuture(new Remainder(rest, object.length()))
                              : failedFuture(changed());
                        })
                    .whenComplete(
                        (rest, failure) -> {
                          if (failure != null) {
                            download.close();
                          }
                        }));
  }

  static IOException changed() {
    return new IOException("the object has changed at its origin");
  }

  private CompletableFuture<Download> send(HeaderFields request) {
    return address
        .send("GET", request)
        .thenCompose(
            download -> {
              int status = download.head().status();
              if (status < 500) {
                return completedFuture(download);
              }
              download.close();
              return failedFuture(new IOException("it answered with status " + status));
            });
  }

  private static CompletableFuture<Boolean> repeats(
      Download download, WebObject object, ByteSpan had, byte[] expected) {
    boolean lengthFits =
        object.length() == ByteSpan.UNKNOWN
            ? download.isDelimited()
            : download.length() == object.length() || download.length() == ByteSpan.UNKNOWN;
    if (!Validators.alike(object.head(), download.head())
        || download.span().from() != 0
        || !lengthFits) {
      return completedFuture(false);
    }
    MessageDigest digest = DigestUtils.getSha256Digest();
    var body = new UncachedBody(download, had);
    return FutureSteps.until(
            body::isAtEnd,
            () ->
                body.next()
                    .thenAccept(
                        piece ->
                            digest.update(
                                piece.orElseThrow(() -> new CompletionException(changed())))))
        .thenApply(all -> MessageDigest.isEqual(expected, digest.digest()));
  }

  /** The viewer has been promised a length, which a chunked download has yet to prove. */
  private record Remainder(UncachedBody body, long length) implements ResponseBody {
    @Override
    public CompletableFuture<Optional<ByteBuffer>> next() {
      return body.next().thenCompose(this::check);
    }

    private CompletableFuture<Optional<ByteBuffer>> check(Optional<ByteBuffer> piece) {
      long position = body.download().position();
      if (piece.isEmpty() && body.span().to() != ByteSpan.UNKNOWN && position < body.span().to()) {
        return failedFuture(changed());
      }
      if (position != length || piece.isEmpty()) {
        return completedFuture(piece);
      }
      return body.download()
          .read(new ByteSpan(length, ByteSpan.UNKNOWN))
          .thenCompose(more -> more.isPresent() ? failedFuture(changed()) : completedFuture(piece));
    }

    @Override
    public void close(boolean whole) {
      body.close(whole);
    }
  }
}
