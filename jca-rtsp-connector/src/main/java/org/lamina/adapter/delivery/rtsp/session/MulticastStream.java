package org.lamina.adapter.delivery.rtsp.session;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.lamina.adapter.api.DeliveryStats;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.MulticastTransport;
import org.lamina.adapter.runtime.Async;

/**
 * A live source that is multicast. One viewing of its own sends it, from the first member's PLAY
 * until the last member has left. Safe on any thread.
 */
final class MulticastStream {
  /** The viewing that sends to the group, and where it sends each track. */
  record GroupSender(Viewing viewing, List<MulticastTransport> tracks) {
    void stop() {
      viewing.loop().execute(() -> viewing.end("its last viewer left"));
    }
  }

  private final Viewing groupSender;
  private final List<MulticastTransport> tracks;
  private final Runnable release;
  private final MulticastShare share;
  private final Set<Integer> taken = ConcurrentHashMap.newKeySet();

  /**
   * One member's hold on the multicast.
   *
   * @param release to be run once
   */
  MulticastStream(GroupSender sender, Runnable release) {
    groupSender = sender.viewing();
    tracks = sender.tracks();
    this.release = release;
    share = new MulticastShare(groupSender::sent);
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
    share.play();
    return Async.begin(groupSender.loop(), groupSender::playToGroup);
  }

  /** The group is still sent to, for the other members. */
  void pause() {
    share.pause();
  }

  DeliveryStats delivery() {
    return share.delivery();
  }

  /** Keeps it alive, and says whether it still is. */
  boolean isOn() {
    groupSender.heard();
    return !groupSender.hasEnded();
  }

  void leave() {
    share.pause();
    release.run();
  }
}
