package org.lamina.adapter.source.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import org.apache.hc.client5.http.utils.DateUtils;

/**
 * One version of a file at a web server.
 *
 * @param size -1 until a file with no stated length has been downloaded
 * @param etag empty if there is none, like the next
 * @param modified the text of Last-Modified, if that can serve as a validator
 * @param ranges whether its server has answered a request for a range with that range
 * @param digest of its content, if it has no validator; otherwise empty
 */
record FileVersion(long size, String etag, String modified, boolean ranges, String digest) {
  /** Of a 200, or of a 206 with one range. */
  static FileVersion of(FileResponse response) throws IOException {
    boolean partial = response.status() == 206;
    return new FileVersion(
        partial
            ? PartialContent.totalOf(response.header("Content-Range"))
            : response.contentLength(),
        response.header("ETag"),
        response.secondsSinceChange().isPresent() ? response.header("Last-Modified") : "",
        partial,
        "");
  }

  /** A weak ETag may stay while bytes change (RFC 9110, 8.8.1), so it counts only beside a date. */
  String validator() {
    return hasStrongEtag() ? etag : modified.isEmpty() ? "" : modified + etag;
  }

  boolean hasStrongEtag() {
    return !etag.isEmpty() && !etag.startsWith("W/");
  }

  /** Whether the validator and the size tell it from other versions. */
  boolean isIdentified() {
    return size >= 0 && !validator().isEmpty();
  }

  boolean isReadByRange() {
    return ranges && isIdentified();
  }

  FileVersion withoutDate() {
    return new FileVersion(size, etag, "", ranges, digest);
  }

  FileVersion downloaded(long length, String contentDigest) {
    return new FileVersion(length, "", "", false, contentDigest);
  }

  String stamp() {
    return size + "-" + UUID.nameUUIDFromBytes((validator() + digest).getBytes(UTF_8));
  }

  /** The headers that have a request for any other version refused. */
  Map<String, String> conditions() {
    if (etag.startsWith("\"")) {
      return Map.of("If-Match", etag);
    }
    // Some servers compare the fraction of a second that Last-Modified has left out.
    Instant date = DateUtils.parseStandardDate(modified);
    return date == null
        ? Map.of()
        : Map.of("If-Unmodified-Since", DateUtils.formatStandardDate(date.plusSeconds(1)));
  }

  /** Not every server heeds conditions, so each response is checked too. */
  boolean isIn(FileResponse response) {
    return etag.equals(response.header("ETag"))
        && (hasStrongEtag() || modified.equals(response.header("Last-Modified")));
  }
}
