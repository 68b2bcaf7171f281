package org.lamina.adapter.source.http;

import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hc.client5.http.utils.DateUtils;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpEntity;
import org.lamina.adapter.rtsp.ExpiryHeaders;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.media.title.Validity;

/** A web server's response, whose body is metered as it is read. */
final class FileResponse implements AutoCloseable {
  private static final Pattern SHARED_MAX_AGE =
      Pattern.compile("(?i)\\bs-maxage\\s*+=\\s*+\"?(\\d{1,10})");

  /** Objects in buckets often state other codings, such as aws-chunked or UTF-8, and have none. */
  private static final Pattern COMPRESSION =
      Pattern.compile("(?i)\\b(gzip|deflate|compress|br|zstd)\\b");

  /** A body of up to so many bytes costs less than a new connection. */
  private static final int SHORT_BODY = 2048;

  private final ClassicHttpResponse response;
  private final LinkMeter meter;
  private final Runnable abort;

  FileResponse(ClassicHttpResponse response, LinkMeter meter, Runnable abort) {
    this.response = response;
    this.meter = meter;
    this.abort = abort;
  }

  int status() {
    return response.getCode();
  }

  /** Empty if there is none. */
  String header(String name) {
    Header header = response.getFirstHeader(name);
    return header == null ? "" : header.getValue().strip();
  }

  /** Of its status line and headers. */
  int headBytes() {
    return "HTTP/1.1 206 Partial Content\r\n\r\n".length()
        + Arrays.stream(response.getHeaders()).mapToInt(line -> line.toString().length() + 2).sum();
  }

  /** -1 if it is not stated. */
  long contentLength() {
    String stated = header("Content-Length");
    return stated.matches("\\d{1,18}") && !isChunked() ? Long.parseLong(stated) : -1;
  }

  boolean isChunked() {
    return !header("Transfer-Encoding").isEmpty();
  }

  boolean isCompressed() {
    return COMPRESSION.matcher(header("Content-Encoding")).find();
  }

  boolean isMultipart() {
    return header("Content-Type").toLowerCase(Locale.ROOT).startsWith("multipart/");
  }

  /** The whole seconds, by the server's clock, since the file changed; empty if it does not say. */
  OptionalLong secondsSinceChange() {
    Instant modified = DateUtils.parseStandardDate(header("Last-Modified"));
    Instant date = DateUtils.parseStandardDate(header("Date"));
    return modified == null
        ? OptionalLong.empty()
        : OptionalLong.of(
            Objects.requireNonNullElseGet(date, Instant::now).getEpochSecond()
                - modified.getEpochSecond());
  }

  /** For a shared cache, s-maxage overrides max-age (RFC 9111, 5.2.2.10). */
  Validity validity() {
    Headers headers = new Headers();
    for (Header control : response.getHeaders("Cache-Control")) {
      Matcher shared = SHARED_MAX_AGE.matcher(control.getValue());
      if (shared.find()) {
        headers.add("Cache-Control", "max-age=" + shared.group(1) + ", proxy-revalidate");
      }
    }
    for (String name : List.of("Cache-Control", "Expires", "Date", "Age")) {
      Arrays.stream(response.getHeaders(name)).forEach(line -> headers.add(name, line.getValue()));
    }
    return ExpiryHeaders.of(headers, false, Instant.now());
  }

  /** Its failures are refusals that name their cause. */
  InputStream body() throws IOException {
    HttpEntity entity = response.getEntity();
    return new Metered(entity == null ? InputStream.nullInputStream() : entity.getContent());
  }

  /** Only a response that is read to its end leaves its connection to the next request. */
  @Override
  public void close() {
    try {
      if (contentLength() > 0 && contentLength() <= SHORT_BODY) {
        body().readNBytes(SHORT_BODY + 1);
      }
    } catch (IOException brokenOff) {
      // Nobody wants the rest.
    } finally {
      abort.run();
    }
  }

  private final class Metered extends InputStream {
    private final InputStream source;

    Metered(InputStream source) {
      this.source = source;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int most) throws IOException {
      int count;
      try {
        count = source.read(into, offset, Math.min(most, meter.step()));
      } catch (IOException failure) {
        throw HttpFailures.brokenOff(failure);
      }
      meter.took(Math.max(0, count));
      return count;
    }
  }
}
