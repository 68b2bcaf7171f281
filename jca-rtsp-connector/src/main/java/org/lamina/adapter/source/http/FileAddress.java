package org.lamina.adapter.source.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.hc.core5.net.PercentCodec;

/** One file at an origin, under whichever of its viewers' tokens the origin takes. */
final class FileAddress {
  private static final Set<Integer> REFUSALS = Set.of(401, 403, 404, 410);

  private final WebSession session;
  private final Supplier<List<String>> paths;
  private final Consumer<String> refused;
  private volatile String path;

  /**
   * @param paths at least one, the likeliest first; asked again when a token has expired
   * @param refused hears of each path that the origin has refused
   */
  FileAddress(WebSession session, Supplier<List<String>> paths, Consumer<String> refused) {
    this.session = session;
    this.paths = paths;
    this.refused = refused;
    path = paths.get().get(0);
  }

  static FileAddress of(WebSession session, String path) {
    return new FileAddress(session, () -> List.of(path), same -> {});
  }

  WebSession session() {
    return session;
  }

  /** Without its folder, and not percent-encoded. */
  String name() {
    String file = path.split("\\?", 2)[0];
    return PercentCodec.decode(file.substring(file.lastIndexOf('/') + 1), UTF_8);
  }

  /** Another file in its folder, with the same query. */
  FileAddress beside(String name) {
    String file = path.split("\\?", 2)[0];
    return of(
        session,
        file.substring(0, file.lastIndexOf('/') + 1)
            + PercentCodec.encode(name, UTF_8)
            + path.substring(file.length()));
  }

  /** Returns a response of any status but those that refuse a token, unless all are refused. */
  FileResponse send(String method, Map<String, String> headers) throws IOException {
    Set<String> tried = new HashSet<>();
    for (String next = path; ; ) {
      FileResponse response = session.send(method, next, headers);
      if (!REFUSALS.contains(response.status())
          && !Redirects.STATUSES.contains(response.status())) {
        path = next;
        return response;
      }
      tried.add(next);
      refused.accept(next);
      Optional<String> other = paths.get().stream().filter(any -> !tried.contains(any)).findFirst();
      if (other.isEmpty()) {
        return response;
      }
      response.close();
      next = other.get();
    }
  }
}
