package org.lamina.adapter.source.rtsp;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.runtime.Async;
import org.lamina.media.title.TitleName;

/**
 * The sessions that have just described a title of which nothing is cached. Its first fill goes on
 * in one, so that a miss takes the origin no more round trips than a player would. Safe on any
 * thread.
 */
public final class DescribedSessions {
  /** A player asks for PLAY at once, and a recorder may have few connections to give. */
  private static final int MILLIS = 1000;

  private record Key(TitleName name, Upstream upstream) {
    Key {
      upstream = upstream.inRealTime();
    }
  }

  private final Map<Key, OriginSession> waiting = new ConcurrentHashMap<>();

  /** Takes charge of a session, and closes it unless a fill takes it soon. Call on its loop. */
  public void keep(TitleName name, Upstream upstream, OriginSession session) {
    var key = new Key(name, upstream);
    if (waiting.putIfAbsent(key, session) != null) {
      session.close(() -> {});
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

  public Optional<OriginSession> take(TitleName name, Upstream upstream) {
    return Optional.ofNullable(waiting.remove(new Key(name, upstream)))
        .filter(OriginSession::isConnected);
  }
}
