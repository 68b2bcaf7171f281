package org.lamina.adapter.source.rtsp.client;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.rtsp.ExpiryHeaders;
import org.lamina.adapter.rtsp.Printable;
import org.lamina.adapter.rtsp.Response;
import org.lamina.adapter.rtsp.RtspStatus;
import org.lamina.adapter.source.origin.OriginRegistry;
import org.lamina.media.Refusal;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.title.PathSpelling;

/**
 * Where a session asks for its title: with each known token in turn, and after each redirection. It
 * reads the answers that settle that.
 */
final class TitleLocator {
  private static final int MAX_REDIRECTIONS = 5;

  /** What another spelling may cure, from the status that says least about the title. */
  private static final List<Integer> MISSPELT = List.of(400, 404, 403);

  /** Footage that ends further ahead than any zone's time is from a recorder with a wrong clock. */
  private static final Duration WRONG_CLOCK = Duration.ofHours(15);

  /** These are about the title, or about the origin's load. */
  private static final Set<Integer> NOT_OF_THE_TOKEN = Set.of(404, 408, 415, 429, 453, 457);

  /** From here on a 4xx is RTSP's own, about a session or a transport (RFC 2326 section 11.3). */
  private static final int FIRST_OF_RTSP = 451;

  private final OriginRegistry registry;
  private final Upstream registered;
  private final Deque<String> paths;
  private final Set<String> otherSpellingsTried = new HashSet<>();

  /** Of the answers that led to another spelling of the path, the one that says most. */
  private @Nullable Response misspelt;

  private Upstream upstream;
  private String url;
  private int redirections;
  private @Nullable UrlWindow window;

  TitleLocator(OriginRegistry registry, Upstream upstream, List<String> paths) {
    this.registry = registry;
    this.upstream = upstream;
    this.paths = new ArrayDeque<>(paths);
    registered = upstream;
    url = ControlUrls.ofTitle(upstream.url(), path());
  }

  Upstream upstream() {
    return upstream;
  }

  String url() {
    return url;
  }

  /** The title's own, wherever it has been sent since. */
  String path() {
    return paths.getFirst();
  }

  /** The title that a successful answer to DESCRIBE describes, with what its URL adds. */
  Sdp read(Response answer, Instant now) throws Refusal {
    Sdp stated = Sdp.parse(answer.body()).withStandardClocks();
    window = UrlWindow.of(path()).map(named -> named.beside(stated)).orElse(null);
    Sdp sdp = window == null ? stated : window.applyTo(stated, now);
    boolean growing =
        Optional.ofNullable(window)
            .flatMap(UrlWindow::knownEnd)
            .or(
                () ->
                    Optional.ofNullable(sdp.spans())
                        .map(RecordedSpans::end)
                        .filter(end -> end.isBefore(now.plus(WRONG_CLOCK))))
            .filter(end -> UrlWindow.mayBeAhead(end, now))
            .isPresent();
    return sdp.valid(ExpiryHeaders.of(answer.headers(), growing, now));
  }

  /** What the title's URL names of a recording, once the title has been read. */
  @Nullable UrlWindow window() {
    return window;
  }

  /** A status that is about the title passes to the viewer; the rest are the gateway's trouble. */
  Refusal refusal(String method, Response answer) {
    if (misspelt != null && method.equals("DESCRIBE") && saysMore(misspelt, answer)) {
      return refusal(method, misspelt);
    }
    String cause = "the origin answered " + method + " with " + answer.statusText() + why(answer);
    if (refusesToken(method, answer.status())) {
      boolean given = !registered.dialect().withoutTokens(path()).equals(path());
      return new Refusal(
          Refusal.Kind.FORBIDDEN,
          cause + (given ? ": it does not accept the token" : ": it wants a token"));
    }
    return switch (answer.status()) {
      case 403, 404, 415, 453, 457, 503 -> new Refusal(RtspStatus.kindOf(answer.status()), cause);
      case 401 ->
          Refusal.sourceFailed(
              cause
                  + (upstream.credentials() == null
                      ? ": it wants a user name and a password"
                      : ": it does not accept the registered user name and password"));
      default -> Refusal.sourceFailed(cause);
    };
  }

  /** Takes an answer to DESCRIBE that is no success, and says whether to ask again. */
  boolean advance(Response answer) throws Refusal {
    Optional<String> location = answer.headers().first("Location");
    if (answer.status() / 100 == 3 && location.isPresent()) {
      follow(location.get().replace(" ", "%20"));
      return true;
    }
    if (respell(answer)) {
      return true;
    }
    if (paths.size() > 1 && answer.status() / 100 == 4) {
      paths.remove();
      upstream = registered;
      url = ControlUrls.ofTitle(upstream.url(), path());
      return true;
    }
    return false;
  }

  /** Origins refuse a token with many statuses, and none of them may pass for an outage. */
  private boolean refusesToken(String method, int status) {
    boolean ofTheSession = !method.equals("DESCRIBE") && status >= FIRST_OF_RTSP;
    return !registered.dialect().tokenParameters().isEmpty()
        && status / 100 == 4
        && !ofTheSession
        && !NOT_OF_THE_TOKEN.contains(status);
  }

  /** Some servers compare paths byte for byte, and so know a title by one spelling only. */
  private boolean respell(Response answer) {
    if (!MISSPELT.contains(answer.status()) || redirections > 0 || isFromANode(answer)) {
      return false;
    }
    for (String other : PathSpelling.alternatives(path())) {
      if (otherSpellingsTried.add(other)) {
        misspelt = misspelt == null || saysMore(answer, misspelt) ? answer : misspelt;
        url = ControlUrls.ofTitle(upstream.url(), other);
        return true;
      }
    }
    return false;
  }

  /** A title that is forbidden in one spelling must not be taken for gone in another. */
  private static boolean saysMore(Response one, Response other) {
    return MISSPELT.contains(other.status())
        && MISSPELT.indexOf(one.status()) > MISSPELT.indexOf(other.status());
  }

  /** A parent gives the cause of a refusal in its body. */
  private static String why(Response answer) {
    String body = isFromANode(answer) ? answer.body().strip() : "";
    return body.isEmpty() ? "" : ": " + Printable.of(body);
  }

  private static boolean isFromANode(Response answer) {
    return answer.headers().first("Server").orElse("").startsWith("Lamina");
  }

  private void follow(String location) throws Refusal {
    if (++redirections > MAX_REDIRECTIONS) {
      throw Refusal.sourceFailed("the origin redirects more than " + MAX_REDIRECTIONS + " times");
    }
    String target =
        location.startsWith("/")
            ? url.replaceFirst("^(\\w+://[^/?]*).*", "$1") + location
            : location;
    Upstream next =
        registry
            .serverOf(target, upstream)
            .orElseThrow(
                () ->
                    Refusal.sourceFailed(
                        "the origin redirects to "
                            + OriginRegistry.serverName(target)
                            + ", which is not registered as an origin"));
    // The fill was planned for the transport of the title's own origin; TLS has no other than TCP.
    upstream =
        "rtsps".equals(next.url().getScheme())
            ? next
            : new Upstream(next.url(), next.credentials(), registered.transport(), Dialect.PLAIN);
    url = target;
  }
}
