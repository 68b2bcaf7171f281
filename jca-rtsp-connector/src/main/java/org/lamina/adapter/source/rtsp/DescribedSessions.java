package org.lamina.adapter.source.rtsp;

import io.netty.channel.EventLoop;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.rtsp.client.OriginSession;
import org.lamina.media.title.TitleName;

/**
 * The sessions that have just described a title of which nothing is cached. Its first fill goes on
 * in one, so that a miss takes the origin no more round trips than a player would. Safe on any
 * thread.
 */
final class DescribedSessions {
  /** A player asks for PLAY at once, and a recorder may have few connections to give. */
  private static final int MILLIS = 1000;

  private record Key(TitleName name, Upstream upstream) {
    Key {
      upstream = upstream.inRealTime();
    }
  }

  private final Map<Key, OriginSession> waiting = new ConcurrentHashMap<>();

  /** Takes charge of a session, and closes it unless a fill takes it soon. */
  void keep(TitleName name, Upstream upstream, OriginSession session) {
    var key = new Key(name, upstream);
    if (waiting.putIfAbsent(key, session) != null) {
      session.loop().execute(() -> session.close(() -> {}));
      return;
    }
    Async.later(
        session.loop(),
        MILLIS,
        () -> {
          if (waiting.remove(key, session)) {
            session.close(() -> {});
          }
        });
  }

  /** The loop of the session that waits for an order's fill. */
  Optional<EventLoop> loopOf(FillOrder order) {
    return Optional.ofNullable(waiting.get(new Key(order.title().name(), order.upstream())))
        .map(OriginSession::loop);
  }

  /**
   * The session that waits for an order's fill, if it is on the fill's loop and still connected.
   */
  Optional<OriginSession> take(FillOrder order, EventLoop loop) {
    var key = new Key(order.title().name(), order.upstream());
    OriginSession session = waiting.get(key);
    boolean taken = session != null && session.loop().equals(loop) && waiting.remove(key, session);
    return Optional.ofNullable(taken ? session : null).filter(OriginSession::isConnected);
  }
}
