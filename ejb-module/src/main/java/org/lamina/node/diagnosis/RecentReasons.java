package org.lamina.node.diagnosis;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Trouble;
import org.lamina.adapter.api.Trouble.Kind;
import org.lamina.adapter.api.ViewerCredentials;
import org.lamina.media.title.TitleName;
import org.lamina.node.planner.catalog.CachedTitle;

/** The last reasons of the titles that were troubled last. Safe on any thread. */
final class RecentReasons {
  static final int MAX_TITLES = 2000;

  /** Anyone can make names up, so names that no origin has described have a limit of their own. */
  static final int MAX_UNDESCRIBED = 200;

  static final int MAX_REASONS = 6;
  private static final int MAX_CAUSE = 400;

  /** A reason that comes back after so long is logged again. */
  private static final Duration LOG_AGAIN_AFTER = Duration.ofHours(1);

  static final Comparator<Reason> FOREMOST =
      Comparator.comparing(Reason::holds).thenComparing(Reason::lastAt).reversed();

  /** Times and counts differ from block to block, but another status is another reason. */
  private static final Pattern FIGURE = Pattern.compile("(?<!with )(?<![\\d.])\\d[\\d.,:]*+");

  /** An origin can quote any parameter back, so none is kept. */
  private static final Pattern SECRET = Pattern.compile("(?<=://)[^/\\s]*@|\\?[^\\s=?]*=\\S*");

  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

  private record Key(Kind kind, String wording) {}

  /**
   * One title's reasons, the least recently reported first. The titles are kept in that order too.
   */
  private record TitleEntry(UUID id, TitleName name, Map<Key, Reason> reasons) {
    TitleReasons view() {
      return new TitleReasons(
          id,
          name.origin(),
          name.maskedPath(),
          reasons.values().stream().sorted(FOREMOST).toList());
    }
  }

  private final InstantSource clock;
  private final String member;
  private final Map<UUID, TitleEntry> described = new LinkedHashMap<>();
  private final Map<UUID, TitleEntry> undescribed = new LinkedHashMap<>();

  RecentReasons(InstantSource clock, String member) {
    this.clock = clock;
    this.member = member;
  }

  /** Returns the reason if it is new, and so should be logged. */
  synchronized Optional<Reason> note(TitleName name, Trouble trouble) {
    UUID id = CachedTitle.idOf(name);
    TitleEntry title = described.remove(id);
    boolean known = title != null || !TroubleWording.UNDESCRIBED.contains(trouble.kind());
    if (title == null) {
      title = undescribed.remove(id);
    }
    if (title == null) {
      title = new TitleEntry(id, name, new LinkedHashMap<>());
    }
    put(known ? described : undescribed, id, title, known ? MAX_TITLES : MAX_UNDESCRIBED);

    String cause = clean(trouble.cause());
    var key = new Key(trouble.kind(), FIGURE.matcher(cause).replaceAll("#"));
    Instant now = now();
    Reason before = title.reasons().remove(key);
    var reason =
        new Reason(
            idOf(trouble.kind()),
            cause,
            TroubleWording.advice(trouble.kind(), cause),
            before == null ? now : before.firstAt(),
            now,
            before == null ? 1 : before.count() + 1,
            null,
            member);
    put(title.reasons(), key, reason, MAX_REASONS);
    return Optional.of(reason)
        .filter(same -> before == null || before.lastAt().plus(LOG_AGAIN_AFTER).isBefore(now));
  }

  synchronized boolean holds(UUID id, Set<Kind> kinds) {
    TitleEntry title = find(id);
    return title != null
        && title.reasons().entrySet().stream()
            .anyMatch(entry -> kinds.contains(entry.getKey().kind()) && entry.getValue().holds());
  }

  /** Marks a title's reasons of these kinds as holding no longer. */
  synchronized void resolve(UUID id, Set<Kind> kinds) {
    TitleEntry title = find(id);
    if (title != null) {
      title
          .reasons()
          .replaceAll((key, old) -> kinds.contains(key.kind()) && old.holds() ? over(old) : old);
    }
  }

  synchronized void forget(String origin) {
    described.values().removeIf(title -> title.name().origin().equals(origin));
    undescribed.values().removeIf(title -> title.name().origin().equals(origin));
  }

  synchronized Optional<TitleReasons> of(UUID id) {
    return Optional.ofNullable(find(id)).map(TitleEntry::view);
  }

  synchronized List<TitleReasons> all() {
    return Stream.concat(described.values().stream(), undescribed.values().stream())
        .map(TitleEntry::view)
        .toList();
  }

  static String idOf(Kind kind) {
    return kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** One line of bounded length, without a URL's login, signature or query. */
  static String clean(String cause) {
    String start = cause.substring(0, Math.min(cause.length(), 10 * MAX_CAUSE));
    String text = SECRET.matcher(ViewerCredentials.hidden(start)).replaceAll("");
    String line = UNPRINTABLE.matcher(text).replaceAll(" ").strip();
    return line.codePointCount(0, line.length()) <= MAX_CAUSE
        ? line
        : line.substring(0, line.offsetByCodePoints(0, MAX_CAUSE - 1)) + "…";
  }

  private Reason over(Reason old) {
    return new Reason(
        old.kind(),
        old.cause(),
        old.advice(),
        old.firstAt(),
        old.lastAt(),
        old.count(),
        now(),
        member);
  }

  private Instant now() {
    return clock.instant().truncatedTo(ChronoUnit.MILLIS);
  }

  private @Nullable TitleEntry find(UUID id) {
    TitleEntry title = described.get(id);
    return title == null ? undescribed.get(id) : title;
  }

  private static <K, V> void put(Map<K, V> oldestFirst, K key, V value, int most) {
    oldestFirst.put(key, value);
    if (oldestFirst.size() > most) {
      oldestFirst.remove(oldestFirst.keySet().iterator().next());
    }
  }
}
