package org.lamina.web.api;

import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.PathFit;
import org.lamina.adapter.api.WaitStats;
import org.lamina.node.viewing.ViewingSummary;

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
    long cachedBytes,
    String control,
    long bitsPerSecond,
    @Nullable Long allowedBitsPerSecond,
    @Nullable Double roundTripMillis,
    double loss,
    int layers,
    long pictures,
    long droppedPictures,
    long retransmittedPackets,
    @Nullable String account,
    @Nullable String peer,
    long peerBytes,
    @Nullable Double startupMillis,
    long freezes,
    double frozenSeconds,
    double playedSeconds,
    long lostPictures) {
  static ViewingJson of(ViewingSummary viewing) {
    PathFit fit = viewing.delivery().fit();
    WaitStats waits = viewing.delivery().experience();
    Long startup = waits.startupMicros();
    return new ViewingJson(
        viewing.id(),
        viewing.title().origin(),
        viewing.title().maskedPath(),
        viewing.viewer().address().getHostString(),
        viewing.viewer().address().getPort(),
        viewing.viewer().player(),
        viewing.started().truncatedTo(ChronoUnit.MILLIS).toString(),
        viewing.delivery().transport(),
        viewing.delivery().playing(),
        viewing.delivery().position().seconds(),
        viewing.delivery().bytes(),
        viewing.delivery().cachedBytes(),
        fit.control(),
        fit.bitsPerSecond(),
        fit.allowedBitsPerSecond(),
        fit.roundTripMillis(),
        fit.loss(),
        fit.layers(),
        fit.pictures(),
        fit.droppedPictures(),
        fit.retransmittedPackets(),
        viewing.viewer().account(),
        viewing.viewer().peer(),
        viewing.delivery().peerBytes(),
        startup == null ? null : startup / 1e3,
        waits.freezes(),
        waits.frozenMicros() / 1e6,
        waits.playedMicros() / 1e6,
        waits.lostPictures());
  }
}
