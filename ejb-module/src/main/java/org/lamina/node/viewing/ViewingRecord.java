package org.lamina.node.viewing;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.PathFit;
import org.lamina.adapter.api.WaitStats;
import org.lamina.node.database.SqlText;

/**
 * A viewing as the audit keeps it. Its text is cut and cleaned here, so that no viewer can make one
 * that the queue or the table would refuse.
 *
 * @param run names the stretch from the node's start to its stop
 * @param endedAt null, like {@code cause}, while the viewing goes on
 */
public record ViewingRecord(
    UUID id,
    UUID run,
    String origin,
    String path,
    String address,
    int port,
    String player,
    String transport,
    Instant startedAt,
    @Nullable Instant endedAt,
    @Nullable String cause,
    boolean failed,
    long positionMicros,
    long bytes,
    long cachedBytes,
    @Nullable History history,
    @Nullable Pictures pictures,
    @Nullable String account,
    @Nullable String peer,
    @Nullable WaitStats experience) {
  private static final int PATH_LIMIT = 8192;
  private static final int TEXT_LIMIT = 1024;

  /** How many were sent, and how many were left out to fit the viewer's rate. */
  public record Pictures(long sent, long dropped) {}

  public ViewingRecord {
    origin = SqlText.clean(origin, TEXT_LIMIT);
    path = SqlText.clean(path, PATH_LIMIT);
    address = SqlText.clean(address, TEXT_LIMIT);
    player = SqlText.clean(player, TEXT_LIMIT);
    transport = SqlText.clean(transport, TEXT_LIMIT);
    cause = cause == null ? null : SqlText.clean(cause, TEXT_LIMIT);
    account = account == null ? null : SqlText.clean(account, TEXT_LIMIT);
    peer = peer == null ? null : SqlText.clean(peer, TEXT_LIMIT);
  }

  public static ViewingRecord of(ViewingSummary viewing, UUID run) {
    InetSocketAddress from = viewing.viewer().address();
    InetAddress address = from.getAddress();
    ViewingSummary.Ending ending = viewing.ending();
    PathFit fit = viewing.delivery().fit();
    boolean played = ending != null && !fit.equals(PathFit.UNKNOWN);
    return new ViewingRecord(
        viewing.id(),
        run,
        viewing.title().origin(),
        viewing.title().maskedPath(),
        address == null ? from.getHostString() : address.getHostAddress(),
        from.getPort(),
        viewing.viewer().player(),
        viewing.delivery().transport(),
        viewing.started(),
        ending == null ? null : ending.at(),
        ending == null ? null : ending.cause(),
        ending != null && ending.failed(),
        viewing.delivery().position().micros(),
        viewing.delivery().bytes(),
        viewing.delivery().cachedBytes(),
        ending == null ? null : ending.history(),
        played ? new Pictures(fit.pictures(), fit.droppedPictures()) : null,
        viewing.viewer().account(),
        viewing.viewer().peer(),
        played ? viewing.delivery().experience() : null);
  }
}
