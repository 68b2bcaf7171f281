package org.lamina.adapter.delivery.rtsp.session;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.MulticastTransport;
import org.lamina.adapter.runtime.Async;

/**
 * A live source that is multicast. One viewing of its own sends it, from the first member's PLAY
 * until the last member has left. Safe on any thread.
 */
final class MulticastStream {
  private final Viewing carrier;
  private final List<MulticastTransport> tracks;
  private final Runnable release;
  private final Set<Integer> taken = ConcurrentHashMap.newKeySet();

  /**
   * One member's hold on it.
   *
   * @param release to be run once
   */
  MulticastStream(Viewing carrier, List<MulticastTransport> tracks, Runnable release) {
    this.carrier = carrier;
    this.tracks = tracks;
    this.release = release;
  }

  /** Notes that the member takes a track, and says where that is sent. */
  MulticastTransport setUp(int track) {
    taken.add(track);
    return tracks.get(track);
  }

  boolean isSetUp(int track) {
    return taken.contains(track);
  }

  /** The track is still sent, for the other members. */
  void tearDown(int track) {
    taken.remove(track);
  }

  /** Completes with the headers that say where the media is. */
  CompletableFuture<Headers> play() {
    return Async.begin(carrier.loop(), carrier::carry);
  }

  /** Keeps it alive, and says whether it still is. */
  boolean isOn() {
    carrier.heard();
    return !carrier.hasEnded();
  }

  void leave() {
    release.run();
  }
}
