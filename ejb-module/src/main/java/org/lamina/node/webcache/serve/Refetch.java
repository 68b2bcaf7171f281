package org.lamina.node.webcache.serve;

import java.io.IOException;
import java.security.MessageDigest;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.codec.digest.DigestUtils;
import org.lamina.node.webcache.fetch.Download;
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
   *
   * @throws SliceRefused if the answer leaves open which version it has
   */
  Optional<Download> slices(WebObject object, int from, int to) throws IOException {
    ByteSpan span = new ByteSpan(Slices.start(from), Math.min(Slices.start(to), object.length()));
    Download download = send(fields.with("Range", span.range()));
    int status = download.head().status();
    // A 416 means that the object is shorter now.
    if (DETOURS.contains(status) || (!CacheRules.isVerdict(status) && status != 416)) {
      throw new SliceRefused(download);
    }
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
  ResponseBody rest(WebObject object, ByteSpan span, long position, byte[] digest)
      throws IOException {
    Download download = send(fields);
    try {
      boolean lengthFits =
          object.length() == ByteSpan.UNKNOWN
              ? download.isDelimited()
              : download.length() == object.length() || download.length() == ByteSpan.UNKNOWN;
      if (!Validators.alike(object.head(), download.head())
          || download.span().from() != 0
          || !lengthFits
          || !MessageDigest.isEqual(
              digest, digest(download, new ByteSpan(span.from(), position)))) {
        throw changed();
      }
      return new Remainder(
          new UncachedBody(download, new ByteSpan(position, span.to())), object.length());
    } catch (IOException | RuntimeException e) {
      download.close();
      throw e;
    }
  }

  static IOException changed() {
    return new IOException("the object has changed at its origin");
  }

  private Download send(HeaderFields request) throws IOException {
    Download download = address.send("GET", request);
    if (download.head().status() >= 500) {
      download.close();
      throw new IOException("it answered with status " + download.head().status());
    }
    return download;
  }

  private static byte[] digest(Download download, ByteSpan span) throws IOException {
    MessageDigest digest = DigestUtils.getSha256Digest();
    UncachedBody body = new UncachedBody(download, span);
    byte[] chunk = new byte[16_384];
    for (int count = body.read(chunk); count >= 0; count = body.read(chunk)) {
      digest.update(chunk, 0, count);
    }
    return digest.digest();
  }

  /** The viewer has been promised a length, which a chunked download has yet to prove. */
  private record Remainder(UncachedBody body, long length) implements ResponseBody {
    @Override
    public int read(byte[] into) throws IOException {
      int count = body.read(into);
      long position = body.download().position();
      boolean tooShort =
          count < 0 && body.span().to() != ByteSpan.UNKNOWN && position < body.span().to();
      if (tooShort || (position == length && body.download().read(new byte[1], 0, 1) >= 0)) {
        throw changed();
      }
      return count;
    }

    @Override
    public void close() {
      body.close();
    }
  }
}
