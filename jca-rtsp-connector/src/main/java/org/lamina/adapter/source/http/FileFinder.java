package org.lamina.adapter.source.http;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.source.file.RefusedRead;
import org.lamina.adapter.store.FillMemory;
import org.lamina.adapter.store.SparseBytes;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.title.Validity;

/** Asks which version of a file its server has now. */
final class FileFinder {
  /** A file that cannot be read by range is downloaded whole, if it has at most so many bytes. */
  static final long MAX_DOWNLOAD = 8L << 30;

  /** Enough for a file's first boxes. */
  private static final int FIRST_BYTES = 4096;

  private static final int HEAP_BYTES = 64 << 10;

  /**
   * A version, and what has come of it.
   *
   * @param recent whether it changed in the last seconds, and may be in the course of being written
   * @param bytes the finder's caller must release them
   */
  record Found(FileVersion version, Validity validity, boolean recent, SparseBytes bytes) {}

  private final FileAddress address;
  private final FillMemory memory;

  FileFinder(FileAddress address, FillMemory memory) {
    this.address = address;
    this.memory = memory;
  }

  /**
   * Finds the present version.
   *
   * @param last the version that was found before, if one is remembered
   * @param isKnown says by a version's stamp that none of its bytes are needed
   */
  Found find(@Nullable FileVersion last, Predicate<String> isKnown) throws IOException {
    if (last != null && last.isIdentified()) {
      Optional<Validity> same = confirm(last);
      if (same.isPresent()) {
        return new Found(last, same.get(), false, new SparseBytes(memory, HEAP_BYTES));
      }
    }
    FileVersion unsettled;
    try (FileResponse response = first()) {
      unsettled = FileVersion.of(response);
      if (!isUnsettled(response)) {
        return take(unsettled, response, isKnown);
      }
    }
    address.session().meter().sleep(Duration.ofSeconds(1));
    try (FileResponse response = first()) {
      FileVersion version = FileVersion.of(response);
      if (!isUnsettled(response) || version.stamp().equals(unsettled.stamp())) {
        return take(version, response, isKnown);
      }
      if (version.hasStrongEtag() || version.size() != unsettled.size()) {
        throw RefusedRead.changed();
      }
      // A server that has no such time gives the present one.
      return take(version.withoutDate(), response, isKnown);
    }
  }

  /** What the server now allows, by a conditional request; empty if it has another version. */
  Optional<Validity> confirm(FileVersion version) throws IOException {
    Map<String, String> headers = new HashMap<>();
    // If-Modified-Since would miss an older file that has taken the place of a newer.
    if (version.etag().startsWith("\"")) {
      headers.put("If-None-Match", version.etag());
    }
    if (version.ranges()) {
      headers.put("Range", "bytes=0-0");
    } else {
      try (FileResponse head = address.send("HEAD", headers)) {
        if (isSame(version, head)) {
          return Optional.of(head.validity());
        }
      }
      // A server may know no HEAD or state a wrong length for it, and a token may hold only for
      // GET.
    }
    try (FileResponse response = address.send("GET", headers)) {
      if (isSame(version, response)) {
        return Optional.of(response.validity());
      }
      if (Set.of(200, 206, 416).contains(response.status())) {
        return Optional.empty();
      }
      throw HttpFailures.of("GET", response.status());
    }
  }

  /** What the server can do, with no more of the file than its first bytes. */
  FileVersion examine() throws IOException {
    try (FileResponse response = first()) {
      return FileVersion.of(response);
    }
  }

  private static boolean isSame(FileVersion version, FileResponse response) throws IOException {
    return switch (response.status()) {
      case 304 -> version.hasStrongEtag();
      case 200, 206 -> {
        long size = FileVersion.of(response).size();
        yield version.isIn(response) && (size < 0 || size == version.size());
      }
      default -> false;
    };
  }

  private FileResponse first() throws IOException {
    return get(Map.of("Range", "bytes=0-" + (FIRST_BYTES - 1)));
  }

  private FileResponse get(Map<String, String> headers) throws IOException {
    FileResponse response = address.send("GET", headers);
    try {
      if (response.status() == 416) {
        throw UnplayableFile.halfCopied();
      }
      if (response.status() != 200 && (response.status() != 206 || headers.isEmpty())) {
        throw HttpFailures.of("GET", response.status());
      }
      if (response.isCompressed()) {
        throw new UnplayableFile("its server compresses it, although it was asked not to");
      }
      if (response.header("Content-Type").toLowerCase(Locale.ROOT).startsWith("text/html")) {
        throw new UnplayableFile("its server sends a web page");
      }
      return response;
    } catch (IOException unusable) {
      response.close();
      throw unusable;
    }
  }

  /**
   * A date, like nginx's ETag, counts whole seconds. Until its second is over, another version may
   * come under the same validator (RFC 9110, 8.8.2.2).
   */
  private boolean isUnsettled(FileResponse response) {
    boolean byContent = address.session().server().isBucket() && !response.header("ETag").isEmpty();
    return !byContent && response.secondsSinceChange().orElse(1) == 0;
  }

  private Found take(FileVersion stated, FileResponse response, Predicate<String> isKnown)
      throws IOException {
    var bytes = new SparseBytes(memory, HEAP_BYTES);
    try {
      FileVersion version = stated;
      if (stated.isReadByRange()) {
        new PartialContent(response.body(), stated.size(), bytes::put)
            .readSingle(response.header("Content-Range"));
      } else if (stated.ranges()) {
        // Without a validator, only the bytes of one response are surely of one version.
        response.close();
        try (FileResponse whole = get(Map.of())) {
          version = downloadUnidentified(stated, whole, bytes);
        }
      } else if (!stated.isIdentified()) {
        version = downloadUnidentified(stated, response, bytes);
      } else if (!isKnown.test(stated.stamp())) {
        download(response, bytes::put);
        if (confirm(stated).isEmpty()) {
          throw RefusedRead.changed();
        }
      }
      boolean recent = Math.abs(response.secondsSinceChange().orElse(Integer.MAX_VALUE)) <= 2;
      return new Found(version, response.validity(), recent, bytes);
    } catch (IOException | RuntimeException failure) {
      bytes.release();
      throw failure;
    }
  }

  private static FileVersion downloadUnidentified(
      FileVersion stated, FileResponse response, SparseBytes into) throws IOException {
    MessageDigest digest;
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException(impossible);
    }
    download(
        response,
        (offset, bytes) -> {
          digest.update(bytes.duplicate());
          into.put(offset, bytes);
        });
    return stated.downloaded(into.bytes(), HexFormat.of().formatHex(digest.digest()));
  }

  /** Reads the body of a 200. */
  static void download(FileResponse response, PartialContent.Receiver receiver) throws IOException {
    if (response.contentLength() < 0 && !response.isChunked()) {
      throw new UnplayableFile("its server states no length, so a break would go unseen");
    }
    InputStream body = response.body();
    byte[] piece = new byte[64 << 10];
    long at = 0;
    for (int count = 1; count > 0; at += count) {
      if (Math.max(at, response.contentLength()) > MAX_DOWNLOAD) {
        throw new UnplayableFile(
            "it has more than "
                + (MAX_DOWNLOAD >> 30)
                + " GiB, and its server sends no ranges under a strong validator");
      }
      count = body.readNBytes(piece, 0, piece.length);
      receiver.bytes(at, ByteBuffer.wrap(piece, 0, count));
    }
  }
}
