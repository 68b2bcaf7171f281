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
import org.lamina.node.planner.index.CachedTitle;

/** The last reasons of the titles that were troubled last. Safe on any thread. */
final class RecentReasons {
  static final int MAX_TITLES = 2000;

  /** Anyone can make names up, so those that no origin has described push out only their like. */
  static final int MAX_UNDESCRIBED = 200;

  static final int MAX_REASONS = 6;
  private static final int MAX_CAUSE = 400;

  /** A reason that comes back after so long is news again. */
  private static final Duration NEWS = Duration.ofHours(1);

  static final Comparator<Reason> FOREMOST =
      Comparator.comparing(Reason::holds).thenComparing(Reason::lastAt).reversed();

  /** Times and counts differ from block to block, but another status is another reason. */
  private static final Pattern FIGURE = Pattern.compile("(?<!with )(?<![\\d.])\\d[\\d.,:]*+");

  /** An origin can quote any parameter back, so none is kept. */
  private static final Pattern SECRET = Pattern.compile("(?<=://)[^/\\s]*@|\\?[^\\s=?]*=\\S*");

  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

  private record Key(Kind kind, String wording) {}

  /** Its reasons are in the order in which they were last told, and so are the pages. */
  private record Page(UUID id, TitleName name, Map<Key, Reason> reasons) {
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
  private final Map<UUID, Page> described = new LinkedHashMap<>();
  private final Map<UUID, Page> undescribed = new LinkedHashMap<>();

  RecentReasons(InstantSource clock, String member) {
    this.clock = clock;
    this.member = member;
  }

  /** Returns the reason if it is news. */
  synchronized Optional<Reason> note(TitleName name, Trouble trouble) {
    UUID id = CachedTitle.idOf(name);
    Page page = described.remove(id);
    boolean known = page != null || !TroubleWording.UNDESCRIBED.contains(trouble.kind());
    if (page == null) {
      page = undescribed.remove(id);
    }
    if (page == null) {
      page = new Page(id, name, new LinkedHashMap<>());
    }
    put(known ? described : undescribed, id, page, known ? MAX_TITLES : MAX_UNDESCRIBED);

    String cause = clean(trouble.cause());
    var key = new Key(trouble.kind(), FIGURE.matcher(cause).replaceAll("#"));
    Instant now = now();
    Reason before = page.reasons().remove(key);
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
    put(page.reasons(), key, reason, MAX_REASONS);
    return Optional.of(reason)
        .filter(same -> before == null || before.lastAt().plus(NEWS).isBefore(now));
  }

  synchronized boolean holds(UUID id, Set<Kind> kinds) {
    Page page = find(id);
    return page != null
        && page.reasons().entrySet().stream()
            .anyMatch(entry -> kinds.contains(entry.getKey().kind()) && entry.getValue().holds());
  }

  /** Marks a title's reasons of these kinds as holding no longer. */
  synchronized void resolve(UUID id, Set<Kind> kinds) {
    Page page = find(id);
    if (page != null) {
      page.reasons()
          .replaceAll((key, old) -> kinds.contains(key.kind()) && old.holds() ? over(old) : old);
    }
  }

  synchronized void forget(String origin) {
    described.values().removeIf(page -> page.name().origin().equals(origin));
    undescribed.values().removeIf(page -> page.name().origin().equals(origin));
  }

  synchronized Optional<TitleReasons> of(UUID id) {
    return Optional.ofNullable(find(id)).map(Page::view);
  }

  synchronized List<TitleReasons> all() {
    return Stream.concat(described.values().stream(), undescribed.values().stream())
        .map(Page::view)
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

  private @Nullable Page find(UUID id) {
    Page page = described.get(id);
    return page == null ? undescribed.get(id) : page;
  }

  private static <K, V> void put(Map<K, V> oldestFirst, K key, V value, int most) {
    oldestFirst.put(key, value);
    if (oldestFirst.size() > most) {
      oldestFirst.remove(oldestFirst.keySet().iterator().next());
    }
  }
}
