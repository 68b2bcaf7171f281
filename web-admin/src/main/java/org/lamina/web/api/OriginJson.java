package org.lamina.web.api;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.lamina.node.origin.Origin;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.Upstream;
import org.lamina.rtsp.api.Upstream.Credentials;

/** An origin as the API shows it: without its password. */
public record OriginJson(
    String name,
    String url,
    @Nullable String username,
    String transport,
    @Nullable Integer maxSessions,
    double lookAheadSeconds) {

  static OriginJson of(Origin origin, MediaTime lookAhead) {
    Upstream upstream = origin.upstream();
    Credentials credentials = upstream.credentials();
    return new OriginJson(
        origin.name(),
        upstream.url().toString(),
        credentials == null ? null : credentials.username(),
        upstream.transport().name().toLowerCase(Locale.ROOT),
        origin.maxSessions(),
        lookAhead.seconds());
  }
}
