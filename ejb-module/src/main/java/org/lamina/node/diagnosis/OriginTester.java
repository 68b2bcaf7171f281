package org.lamina.node.diagnosis;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import java.io.IOException;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.RangeSupport;
import org.lamina.adapter.api.Upstream;
import org.lamina.media.Refusal;
import org.lamina.media.title.PathSpelling;
import org.lamina.media.title.TitleName;
import org.lamina.node.cache.CacheBean;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.Origins;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.webcache.fetch.WebClient;

/** Asks an origin one question, as a viewing would, and stores nothing. */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class OriginTester {
  private static final Pattern PATH = Pattern.compile("[!-~&&[^#]]{0,2048}");

  /** A test fetches a file that cannot be read by range only if it has at most so many bytes. */
  private static final long MAX_DOWNLOAD = 32 << 20;

  @EJB private CacheBean cache;

  @EJB private Origins origins;
  @EJB private ReasonsBean reasons;

  /** With an empty path it can only find out whether the server answers. */
  public Diagnosis test(Origin origin, String path) {
    String spelt = PathSpelling.canonical(path);
    if (!PATH.matcher(spelt).matches()) {
      throw new InvalidSetting(
          "path must have at most 2048 characters as an address, with no control character, and no # in its query");
    }
    String below = spelt.replaceFirst("^/", "");
    return origin.hasWebObjects() ? overHttp(origin, below) : ofTitle(origin, below);
  }

  /** Why an origin is down, if it is. It asks for no title, and with no login. */
  public Optional<String> probe(Origin origin) {
    Upstream given = origin.upstream();
    var anonymous = new Upstream(given.url(), null, given.transport(), Dialect.PLAIN);
    try {
      cache.adapter().ping(anonymous);
      return Optional.empty();
    } catch (Refusal refusal) {
      return Optional.of(refusal.getMessage());
    }
  }

  private Diagnosis ofTitle(Origin origin, String path) {
    List<Reason> kept = reasonsOf(origin, path);
    try {
      return TroubleWording.described(cache.adapter().describe(origin.upstream(), path), kept);
    } catch (Refusal refusal) {
      return TroubleWording.refused(String.valueOf(refusal.getMessage()), path.isEmpty())
          .with(kept);
    }
  }

  /**
   * The reasons kept for a path. There are none for an origin's URL that is not yet saved, which
   * may be another server's.
   */
  private List<Reason> reasonsOf(Origin origin, String path) {
    return origins
        .find(origin.name())
        .filter(saved -> saved.upstream().url().equals(origin.upstream().url()))
        .map(saved -> origins.withoutTokens(new TitleName(saved.name(), path)))
        .flatMap(name -> reasons.of(CachedTitle.idOf(name)))
        .map(TitleReasons::reasons)
        .orElse(List.of());
  }

  private Diagnosis overHttp(Origin origin, String path) {
    try {
      int status = head(origin.upstream(), path);
      if (path.isEmpty()) {
        return status < 400
            ? TroubleWording.onlyAnswers()
            : TroubleWording.refused("the origin answered HEAD with " + status, true);
      }
      return ofFile(origin, path, status);
    } catch (Refusal refusal) {
      return TroubleWording.refused(refusal.getMessage(), false);
    }
  }

  /** A path that is no media file may still be a web object, and a server may know no HEAD. */
  private Diagnosis ofFile(Origin origin, String path, int status) throws Refusal {
    String answers = "The server answers with status " + status + ".";
    RangeSupport support;
    try {
      support = cache.adapter().examine(origin.upstream(), path);
    } catch (Refusal noFile) {
      if (status >= 400) {
        throw status == 405 || status == 501
            ? noFile
            : Refusal.sourceFailed("the origin answered HEAD with " + status);
      }
      return Diagnosis.ofServer(true, answers, "It is no title: " + noFile.getMessage() + ".");
    }
    Diagnosis file =
        Diagnosis.ofServer(true, "The server has the file, which this test does not download.", "");
    if (support.allowsRanges() || (support.size() >= 0 && support.size() <= MAX_DOWNLOAD)) {
      try {
        file =
            TroubleWording.described(
                cache.adapter().describe(origin.upstream(), path), reasonsOf(origin, path));
      } catch (Refusal refusal) {
        if (!refusal.is(Refusal.Kind.UNPLAYABLE)) {
          throw refusal;
        }
        return Diagnosis.ofServer(
            true, answers, "It is a web object, and no title: " + refusal.getMessage() + ".");
      }
    }
    return TroubleWording.withRanges(file, support);
  }

  private static int head(Upstream upstream, String path) throws Refusal {
    try (WebClient client = WebClient.ofNode(Runnable::run)) {
      return client.status(upstream, path);
    } catch (UnknownHostException unknown) {
      throw new Refusal(Refusal.Kind.SOURCE_FAILED, "the origin's host name is unknown");
    } catch (IOException failure) {
      throw new Refusal(
          Refusal.Kind.SOURCE_FAILED, "cannot connect to the origin: " + failure.getMessage());
    }
  }
}
