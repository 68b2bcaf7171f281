package org.lamina.web.api;

import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.lamina.node.view.ViewingSummary;

/** A viewing that is under way. */
public record ViewingJson(
    UUID id,
    String origin,
    String path,
    String address,
    int port,
    String player,
    String startedAt,
    String transport,
    boolean playing,
    double positionSeconds,
    long bytes,
    long cachedBytes) {

  static ViewingJson of(ViewingSummary viewing) {
    return new ViewingJson(
        viewing.id(),
        viewing.title().origin(),
        viewing.title().path(),
        viewing.viewer().address().getHostString(),
        viewing.viewer().address().getPort(),
        viewing.viewer().player(),
        viewing.started().truncatedTo(ChronoUnit.MILLIS).toString(),
        viewing.delivery().transport(),
        viewing.delivery().playing(),
        viewing.delivery().position().seconds(),
        viewing.delivery().bytes(),
        viewing.delivery().cachedBytes());
  }
}
