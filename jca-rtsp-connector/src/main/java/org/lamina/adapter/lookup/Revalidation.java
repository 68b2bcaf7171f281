package org.lamina.adapter.lookup;

import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.lamina.adapter.api.Lookup;
import org.lamina.adapter.api.LookupListener;
import org.lamina.adapter.api.Trouble;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Network;
import org.lamina.adapter.source.DescribedTitle;
import org.lamina.adapter.source.Sources;
import org.lamina.media.Refusal;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.Validity;

/**
 * Settles whether a title whose lifetime is over can still be served. All who ask meanwhile share
 * one check. If that takes too long they get the stale title, and the check goes on without them.
 */
final class Revalidation {
  /** How long viewers wait for the origin's description, and then for its footage. */
  private static final int TIMEOUT_MILLIS = 6000;

  /** How long they wait for the description at an origin that left its last DESCRIBE unanswered. */
  private static final int SHORT_TIMEOUT_MILLIS = 500;

  /** A check that settled nothing is not repeated for so long. */
  private static final int PAUSE_MILLIS = 5000;

  /** The pause after such a check if it kept viewers waiting, or took a session. */
  private static final int LONG_PAUSE_MILLIS = 30_000;

  /** With the path, since the origin may take one viewer's token and refuse another's. */
  private record Key(UUID edition, Upstream upstream, String path) {}

  private final Network network;
  private final Sources sources;
  private final Executor workers;
  private final LookupListener beans;

  private final TokenCheck tokens;

  /** Checks under way, and those whose answer stands for a pause. */
  private final Map<Key, CompletableFuture<Title>> checks = new ConcurrentHashMap<>();

  private final Set<String> silentOrigins = ConcurrentHashMap.newKeySet();

  /** Editions whose footage the origin has lately failed to show. */
  private final Set<UUID> unshown = ConcurrentHashMap.newKeySet();

  Revalidation(
      Network network, Sources sources, Executor workers, LookupListener beans, TokenCheck tokens) {
    this.tokens = tokens;
    this.network = network;
    this.sources = sources;

    this.workers = workers;
    this.beans = beans;
  }

  /** Completes with the title to serve, which may be a new edition. */
  CompletableFuture<Title> check(Title stale, Lookup.Ask ask, String path, List<String> hops) {
    var key = new Key(stale.edition(), ask.upstream(), path);
    CompletableFuture<Title> answer = new CompletableFuture<>();
    CompletableFuture<Title> shared = checks.putIfAbsent(key, answer);
    if (shared != null) {
      return shared;
    }
    new Check(key, stale, ask, answer).start(hops);
    return answer;
  }

  /** Whether an origin has said that it does not have a title. */
  static boolean isGone(Refusal cause) {
    return cause.is(Refusal.Kind.NOT_FOUND, Refusal.Kind.GONE, Refusal.Kind.OUT_OF_RANGE);
  }

  private final class Check {
    private final Key key;
    private final Title stale;
    private final Lookup.Ask ask;
    private final CompletableFuture<Title> answer;
    private final EventLoop loop = network.nextLoop();

    private final long began = System.nanoTime();

    Check(Key key, Title stale, Lookup.Ask ask, CompletableFuture<Title> answer) {
      this.key = key;
      this.stale = stale;
      this.ask = ask;
      this.answer = answer;
    }

    void start(List<String> hops) {
      CompletableFuture<DescribedTitle> described =
          sources.describeAgain(ask.upstream(), key.path(), hops, stale.description());
      Async.later(
          loop,
          silentOrigins.contains(stale.name().origin()) ? SHORT_TIMEOUT_MILLIS : TIMEOUT_MILLIS,
          () -> {
            if (!described.isDone() && !mustBeChecked()) {
              silentOrigins.add(stale.name().origin());
              answer.complete(stale);
            }
          });
      Async.then(described, loop, this::compare, this::refused);
    }

    private boolean mustBeChecked() {
      return stale.description().validity().caching() != Caching.UNRESTRICTED;
    }

    private void compare(DescribedTitle atOrigin) {
      Description described = atOrigin.description();
      silentOrigins.remove(stale.name().origin());

      Validity known = stale.description().validity();
      Lookup.Samples samples = ask.samples();
      if (ask.permanent()
          || !described.equals(stale.description())
          || described.validity().contradicts(known)
          || described.validity().confirms(known)) {
        atOrigin.release(() -> settled(described, ""));
      } else if (samples == null || unshown.contains(stale.edition())) {
        atOrigin.release(() -> unproved(described));
      } else {
        Async.later(loop, TIMEOUT_MILLIS, () -> answer.complete(stale));
        Async.then(
            atOrigin.findChange(stale, samples),
            loop,
            change -> settled(described, change.orElse("")),
            refusal -> notShown(described, refusal));
      }
    }

    /**
     * @param change how the footage differs under the same description; empty if it does not
     */
    private void settled(Description described, String change) {
      // An administrator's lifetime counts from this node's own check.
      Duration atParent =
          ask.upstream().dialect().lifetimeSeconds() == null
              ? described.validity().age()
              : Duration.ZERO;
      Duration lifetime = described.validity().lifetime();
      boolean parentIsCutOff = lifetime != null && atParent.compareTo(lifetime) > 0;
      finish(
          parentIsCutOff && !isCheckedForEveryViewer() ? PAUSE_MILLIS : 0,
          () -> {
            if (!change.isEmpty()) {
              beans.titleOutdated(stale, change);
            }
            return tell(described, atParent);
          });
    }

    private void notShown(Description described, Refusal cause) {
      unshown.add(stale.edition());
      Async.later(loop, LONG_PAUSE_MILLIS, () -> unshown.remove(stale.edition()));
      workers.execute(() -> servedUnchecked(cause));
      unproved(described);
    }

    /** The description alone makes the copy no younger. */
    private void unproved(Description described) {
      finish(
          isCheckedForEveryViewer() ? 0 : PAUSE_MILLIS,
          () -> tell(described, Validity.UNKNOWN_AGE));
    }

    /**
     * The stale title is served, unless the origin says that it is gone, that it is not for this
     * viewer, or that it is not to be served unchecked.
     */
    private void refused(Refusal cause) {
      boolean silent = cause.is(Refusal.Kind.SOURCE_TIMED_OUT);
      if (silent) {
        silentOrigins.add(stale.name().origin());
      } else {
        silentOrigins.remove(stale.name().origin());
      }
      boolean gone = isGone(cause);
      boolean tokenHolds =
          (gone && ask.permanent()) || tokens.holdsDespite(stale.name(), key.path(), cause);
      if (cause.is(Refusal.Kind.FORBIDDEN)
          || (gone ? !ask.permanent() : mustBeChecked() || !tokenHolds)) {
        finish(
            0,
            () -> {
              if (gone) {
                beans.titleOutdated(stale, cause.getMessage());
              }
              throw cause;
            });
      } else {
        finish(
            silent || gone ? LONG_PAUSE_MILLIS : PAUSE_MILLIS,
            () -> {
              if (!gone) {
                servedUnchecked(cause);
              }
              return stale;
            });
      }
    }

    private boolean isCheckedForEveryViewer() {
      return Duration.ZERO.equals(stale.description().validity().lifetime());
    }

    /**
     * @param age of the footage when this check began
     */
    private Title tell(Description described, Duration age) throws Refusal {
      Validity now = described.validity().withAge(age.plusNanos(System.nanoTime() - began));
      return beans.titleDescribed(stale.name(), ask.upstream(), described.with(now));
    }

    private void servedUnchecked(Refusal cause) {
      beans.troubled(
          stale.name(),
          new Trouble(
              Trouble.Kind.UNCHECKED,
              "the cached copy is served unchecked: " + cause.getMessage()));
    }

    /** The check is taken off the list before it answers, so that a later viewer gets a new one. */
    private void finish(int pauseMillis, Async.Step<Title> outcome) {
      Async.then(
          Async.on(workers, outcome),
          Runnable::run,
          title -> {
            if (pauseMillis == 0) {
              checks.remove(key);
            } else {
              Async.later(loop, pauseMillis, () -> checks.remove(key));
            }
            answer.complete(title);
          },
          refusal -> {
            checks.remove(key);
            answer.completeExceptionally(refusal);
          });
    }
  }
}
