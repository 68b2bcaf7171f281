package org.lamina.node.webcache.serve;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.ProtocolException;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLException;
import org.lamina.node.webcache.fetch.Download;
import org.lamina.node.webcache.fetch.ObjectAddress;
import org.lamina.node.webcache.rules.ConditionalReply;
import org.lamina.node.webcache.rules.HeaderFields;
import org.lamina.node.webcache.rules.WebRefusal;
import org.lamina.node.webcache.rules.WebRequest;

/**
 * Puts a viewer's request to the origin.
 *
 * @param fields the viewer's, as they go to the origin
 * @param grain the range asked for starts and ends at multiples of this
 */
record OriginRequest(WebRequest request, HeaderFields fields, ObjectAddress address, int grain) {
  /** The viewer's own conditions, for when the cache has none. */
  HeaderFields viewersConditions() {
    HeaderFields conditions = HeaderFields.NONE;
    for (String name : List.of("If-None-Match", "If-Modified-Since")) {
      if (request.fields().has(name)) {
        conditions = conditions.with(name, request.fields().joined(name));
      }
    }
    return conditions;
  }

  Optional<String> range() {
    return request.range().flatMap(range -> range.widenedTo(grain));
  }

  /**
   * A response that holds all that the viewer is to get. If-Range is evaluated here, on a 206 with
   * all its fields; if the part is not enough after all, the whole is asked for.
   */
  CompletableFuture<Download> send(HeaderFields conditions) {
    HeaderFields whole = fields.with(conditions);
    return address
        .send(request.method(), range().map(range -> whole.with("Range", range)).orElse(whole))
        .thenCompose(
            download -> {
              if (range().isEmpty() || isEnough(download)) {
                return completedFuture(download);
              }
              download.close();
              return address.send(request.method(), whole);
            })
        .thenCompose(
            download -> {
              if (download.head().status() != 206 || isEnough(download)) {
                return completedFuture(download);
              }
              download.close();
              return failedFuture(new ProtocolException("it sent a part that was not asked for"));
            });
  }

  /** Names the kind of cause alone: the details tell of the origin's network, and are logged. */
  static WebRefusal refusal(IOException cause) {
    if (cause instanceof InterruptedIOException) {
      return new WebRefusal(504, "The origin did not answer in time", cause);
    }
    String text = "The origin's response broke off or is malformed";
    if (cause instanceof ConnectException || cause instanceof UnknownHostException) {
      text = "The origin cannot be reached";
    } else if (cause instanceof SSLException) {
      text = "TLS to the origin failed: its certificate may not be trusted, or not for its name";
    }
    return new WebRefusal(502, text, cause);
  }

  private boolean isEnough(Download download) {
    return switch (download.head().status()) {
      case 206 ->
          download
              .span()
              .covers(
                  ConditionalReply.to(request, download.head().whole(), download.length()).span());
      case 416 -> !request.fields().has("If-Range");
      default -> true;
    };
  }
}
