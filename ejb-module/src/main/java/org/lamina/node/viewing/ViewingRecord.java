package org.lamina.node.viewing;

import static java.util.Objects.requireNonNull;

import jakarta.json.bind.annotation.JsonbTypeAdapter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.PathFit;
import org.lamina.adapter.api.WaitStats;
import org.lamina.node.database.SqlText;
import org.lamina.node.settings.JsonText;

/**
 * A viewing as the audit keeps it, and as JSON its message in the queue. Messages wait across
 * upgrades, so a component keeps its name, and a new one has to be optional. Text is cut and
 * cleaned here, so that no viewer can make a record that the queue or the table would refuse.
 *
 * @param run identifies the time from the node's start to its stop
 * @param endedAt null, like {@code cause}, while the viewing goes on
 * @param pictures how many were sent; null, like all that follows, until a viewing that played ends
 * @param droppedPictures those left out to fit the viewer's rate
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
    @JsonbTypeAdapter(HistoryJson.Adapter.class) @Nullable History history,
    @Nullable String account,
    @Nullable String peer,
    @Nullable Long pictures,
    @Nullable Long droppedPictures,
    @Nullable Long lostPictures,
    @Nullable Long startupMicros,
    @Nullable Long freezes,
    @Nullable Long frozenMicros,
    @Nullable Long playedMicros) {
  private static final int PATH_LIMIT = 8192;
  private static final int TEXT_LIMIT = 1024;

  public ViewingRecord {
    // A record without these would be refused by its table, and come back from the queue for ever.
    requireNonNull(id, "id");
    requireNonNull(run, "run");
    requireNonNull(startedAt, "startedAt");
    if (freezes != null && lostPictures == null) {
      lostPictures = 0L; // earlier releases sent no such count
    }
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
    WaitStats waits = viewing.delivery().experience();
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
        viewing.viewer().account(),
        viewing.viewer().peer(),
        played ? fit.pictures() : null,
        played ? fit.droppedPictures() : null,
        played ? waits.lostPictures() : null,
        played ? waits.startupMicros() : null,
        played ? waits.freezes() : null,
        played ? waits.frozenMicros() : null,
        played ? waits.playedMicros() : null);
  }

  static ViewingRecord parse(String message) {
    return JsonText.parse(message, ViewingRecord.class);
  }

  String format() {
    return JsonText.of(this);
  }
}
