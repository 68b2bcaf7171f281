package org.lamina.adapter.delivery.hls;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.github.benmanes.caffeine.cache.Cache;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.DeliveryStats;
import org.lamina.adapter.api.HlsReply;
import org.lamina.adapter.api.Viewer;
import org.lamina.adapter.reader.BlockReader;
import org.lamina.adapter.reader.BlockReaders;
import org.lamina.adapter.runtime.Async;
import org.lamina.media.Refusal;
import org.lamina.media.frame.Tracks;
import org.lamina.media.hls.Cut;
import org.lamina.media.hls.KnownBlocks;
import org.lamina.media.hls.Rendition;
import org.lamina.media.hls.SegmentName;
import org.lamina.media.hls.SegmentPlan;
import org.lamina.media.layering.Layering;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Title;

/**
 * One browser's viewing: all its requests from {@code index.m3u8} on. Its state belongs to the
 * tasks of its executor; the methods that are not private are safe on any thread.
 */
final class HlsViewing {
  private static final String ALIVE = "alive";
  static final String END = "end";

  /** A player has one or two for each rendition. */
  private static final int MAX_OPEN_SEGMENTS = 32;

  private static final long IDLE_NANOS = SECONDS.toNanos(90);

  /** For a live source, whose fill it keeps running, and after a title's last segment. */
  private static final long SHORT_IDLE_NANOS = SECONDS.toNanos(30);

  private static final long LEISURE_NANOS = SECONDS.toNanos(1);
  private static final long REST_NANOS = SECONDS.toNanos(15);

  /**
   * Who watches what.
   *
   * @param key stands in the viewing's addresses. The id is in the audit trail, and lets nobody in
   */
  record Identity(UUID id, String key, Title title, Tracks tracks, Viewer viewer) {
    boolean isLive() {
      return title.description().duration() == null;
    }

    /** Whether its player feeds Media Source Extensions, or is a browser's own. */
    boolean isBrowser() {
      return viewer.player().startsWith("Mozilla") || viewer.player().startsWith("AppleCoreMedia");
    }
  }

  /** What a viewing works with. */
  record Means(
      Executor calls,
      BlockReaders.Timer timer,
      BlockReader reader,
      SendRate rate,
      Steering steering,
      Supplier<CompletableFuture<KnownBlocks>> knownBlocks,
      Cache<Title, SegmentPlan> largePlans,
      SegmentLayouts layouts) {}

  /** Hears of a viewing's end, on its executor. */
  interface Ending {
    void ended(HlsViewing viewing, String cause, boolean failed);
  }

  private final Identity identity;
  private final Means means;
  private final Ending ending;
  private final ViewingBlocks blocks;
  private final ViewingPlaylists playlists;
  private final SentSegments sent;
  private final Set<SegmentMaker> open = new HashSet<>();
  private final Map<String, Rendition> renditions = new HashMap<>();
  private int pictureLayers;

  /** Why its latest segment could not be made. */
  private @Nullable Refusal trouble;

  private @Nullable Refusal ended;
  private long heardAt = System.nanoTime();
  private volatile long askedAt = heardAt;
  private int unanswered;
  private boolean sentLast;
  private volatile boolean delivered;

  /** Before this, {@link #tick} has nothing to do. */
  private volatile long dueAt = heardAt + REST_NANOS;

  /** The start-up is counted from {@code firstAskedAt}, a {@link System#nanoTime}. */
  HlsViewing(Identity identity, Means means, long firstAskedAt, Ending ending) {
    this.identity = identity;
    this.means = means;
    this.ending = ending;
    blocks = new ViewingBlocks(means.reader, means.calls, means.timer, identity.isLive());
    playlists =
        new ViewingPlaylists(
            identity.title,
            identity.tracks,
            blocks,
            means.rate,
            means.knownBlocks,
            means.largePlans,
            this::fail);
    sent = new SentSegments(identity.isLive() ? null : means.reader, firstAskedAt);
    pictureLayers = Layering.count(identity.tracks);
  }

  Identity identity() {
    return identity;
  }

  DeliveryStats delivery() {
    return sent.stats(means.rate.allowed());
  }

  CompletableFuture<HlsReply> answer(HlsAddress address) {
    return Async.begin(
        means.calls,
        () -> {
          failIfMisplaced();
          if (ended != null) {
            throw ended;
          }
          heardAt = System.nanoTime();
          CompletableFuture<HlsReply> reply = route(address);
          if (!reply.isDone()) {
            unanswered++;
            Async.then(reply, Runnable::run, answered -> answered(), refusal -> answered());
          }
          return reply;
        });
  }

  /** Whether it has paused since its last segment, as a player does whose buffer is full. */
  boolean asksAtLeisure() {
    return !identity.isLive() && delivered && System.nanoTime() - askedAt > LEISURE_NANOS;
  }

  /** Call once a second. */
  void tick(long now) {
    sent.measure();
    if (now - dueAt >= 0) {
      means.calls.execute(this::expireIfIdle);
    }
  }

  /** Breaks it off while its viewer still wants it. */
  void cutOff(Refusal cause) {
    means.calls.execute(() -> fail(cause));
  }

  void stop(String cause) {
    means.calls.execute(() -> end(new Refusal(Refusal.Kind.UNAVAILABLE, cause), false));
  }

  private void answered() {
    unanswered--;
    heardAt = System.nanoTime();
  }

  private CompletableFuture<HlsReply> route(HlsAddress address) throws Refusal {
    String file = address.file();
    if (file.equals(HlsAddress.INDEX)) {
      // With the key, the player page hands its viewing on to a browser's own player.
      UnaryOperator<String> own =
          name ->
              address.key() == null
                  ? address.of(identity.key, identity.title.edition(), name)
                  : name + address.query();
      return playlists.multivariant(
          identity.isBrowser(), own, Map.of(ALIVE, own.apply(ALIVE), END, own.apply(END)));
    }
    if (file.equals(END)) {
      end(new Refusal(Refusal.Kind.UNAVAILABLE, "the viewer closed the page"), false);
    }
    if (file.equals(END) || file.equals(ALIVE)) {
      sentLast = false;
      return completedFuture(HlsReplies.empty());
    }
    Supplier<Refusal> unknown =
        () -> new Refusal(Refusal.Kind.NOT_FOUND, "the title has no file " + file);
    if (file.endsWith(".m3u8") || file.endsWith(".mp4")) {
      Rendition rendition =
          rendition(file.substring(0, file.lastIndexOf('.'))).orElseThrow(unknown);
      return file.endsWith(".mp4")
          ? playlists.initSegment(rendition)
          : playlists.media(rendition, address.query());
    }
    return segment(SegmentName.parse(file, this::rendition).orElseThrow(unknown), address.query());
  }

  /** Remembered, since the check reads the codecs' configurations. */
  private Optional<Rendition> rendition(String name) {
    return Optional.ofNullable(
        renditions.computeIfAbsent(
            name, unknown -> Rendition.parse(name, identity.tracks).orElse(null)));
  }

  private CompletableFuture<HlsReply> segment(SegmentName asked, String query) throws Refusal {
    MediaTime duration = identity.title.description().duration();
    if (duration != null && duration.isBefore(asked.from().time())) {
      throw new Refusal(Refusal.Kind.NOT_FOUND, "the title ends at " + duration + " s");
    }
    if (open.size() >= MAX_OPEN_SEGMENTS) {
      throw new Refusal(
          Refusal.Kind.UNAVAILABLE,
          "the viewing has " + MAX_OPEN_SEGMENTS + " segments under way already");
    }
    askedAt = heardAt;
    SegmentName chosen =
        means.steering.choose(asked, means.rate.mayThin(), means.rate.allowed() != null, askedAt);
    if (!chosen.equals(asked)) {
      return completedFuture(HlsReplies.redirection(chosen + query));
    }
    Optional<SegmentMaker> before =
        open.stream()
            .filter(other -> other.name().to().equals(asked.from()) && !other.made().isDone())
            .findFirst();
    SegmentMaker maker = maker(asked, query);
    open.add(maker);
    // ffmpeg asks for two segments at once. The second must not count as a seek past the first.
    Async.then(
        before.map(SegmentMaker::made).orElse(completedFuture(true)),
        Runnable::run,
        made -> maker.start(),
        refusal -> maker.start());
    Async.then(maker.made(), Runnable::run, made -> settled(null), this::settled);
    return maker.reply();
  }

  /** Sound and text are read with the pictures' layers, by which the beans fetch ahead. */
  private SegmentMaker maker(SegmentName name, String query) {
    Rendition rendition = name.rendition();
    pictureLayers = rendition.hasPictures() ? rendition.layers() : pictureLayers;
    boolean counted =
        rendition.hasPictures()
            || (rendition.kind() != Rendition.Kind.TEXT
                && !Rendition.canShowPictures(identity.tracks));
    var order = new SegmentMaker.Order(name, query, pictureLayers, counted, identity.isLive());
    var body =
        new SegmentBody(
            means.rate, sent, means.timer, whole -> means.calls.execute(() -> closed(name, whole)));
    return new SegmentMaker(
        identity.tracks,
        order,
        blocks,
        means.layouts,
        body,
        nanos -> means.steering.waited(name, nanos, System.nanoTime()));
  }

  private void settled(@Nullable Refusal failure) {
    if (!identity.isLive()) {
      trouble = failure;
    }
    if (failure != null && failure.is(Refusal.Kind.GONE)) {
      fail(failure);
    }
  }

  private void closed(SegmentName name, boolean whole) {
    open.removeIf(maker -> maker.body().isOver());
    heardAt = System.nanoTime();
    means.rate.use(means.reader.limits());
    delivered = whole;
    if (whole) {
      sentLast = name.to().equals(Cut.END);
    } else {
      means.steering.brokeOff(name);
    }
  }

  /** Its playlists have told the player clock times. */
  private void failIfMisplaced() {
    blocks.misplacement().map(Refusal::sourceFailed).ifPresent(this::fail);
  }

  private void expireIfIdle() {
    failIfMisplaced();
    long now = System.nanoTime();
    for (SegmentMaker maker : open) {
      long active = maker.made().isDone() ? maker.body().activeAt() : now;
      heardAt = active - heardAt > 0 ? active : heardAt;
    }
    long idle = unanswered > 0 ? 0 : now - heardAt;
    if (idle >= (sentLast || identity.isLive() ? SHORT_IDLE_NANOS : IDLE_NANOS)) {
      end(
          trouble != null
              ? trouble
              : new Refusal(
                  Refusal.Kind.UNAVAILABLE,
                  sentLast ? "the title was sent to its end" : "the player stopped asking"),
          trouble != null);
    } else if (open.isEmpty() && now - askedAt >= REST_NANOS) {
      means.rate.rest();
      if (!identity.isLive()) {
        blocks.releaseAll();
      }
    }
    dueAt = now + REST_NANOS / 3;
  }

  private void fail(Refusal cause) {
    end(cause, true);
  }

  private void end(Refusal cause, boolean failed) {
    if (ended == null) {
      ended = cause;
      List.copyOf(open).forEach(maker -> maker.fail(cause));
      playlists.close(cause);
      blocks.close(cause);
      means.rate.close();
      ending.ended(this, cause.getMessage(), failed);
    }
  }
}
