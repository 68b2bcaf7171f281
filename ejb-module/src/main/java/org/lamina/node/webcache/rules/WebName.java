package org.lamina.node.webcache.rules;

import java.util.Comparator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;
import org.lamina.media.title.ParentSegments;
import org.lamina.media.title.QuerySecrets;

/**
 * The name of a web object.
 *
 * @param path what follows the origin's name and its slash, query included, as the viewer wrote it
 */
public record WebName(String origin, String path) implements Comparable<WebName> {
  public static final String PREFIX = "/web/";

  private static final Pattern ADDRESS = Pattern.compile(PREFIX + "([^/?]+)/(.*)", Pattern.DOTALL);
  private static final Pattern UNSENDABLE = Pattern.compile("[^\\x21-\\x7E\\x80-\\xFF]|#");
  private static final Comparator<WebName> ORDER =
      Comparator.comparing(WebName::origin).thenComparing(WebName::path);

  /** Reads a request's target, in which each character stands for one byte. */
  public static WebName parse(String target) throws WebRefusal {
    Matcher address = ADDRESS.matcher(target);
    if (!address.matches()) {
      throw new WebRefusal(404, "A web object's address has the form /web/{origin}/{path}");
    }
    String path = address.group(2);
    if (UNSENDABLE.matcher(path).find()) {
      throw new WebRefusal(400, "The address has a character that must be percent-encoded");
    }
    if (ParentSegments.areIn(path.split("\\?", 2)[0])) {
      throw new WebRefusal(400, "The path must have no .. segment, however it is encoded");
    }
    return new WebName(address.group(1), path);
  }

  /**
   * The name under which the object is kept. A digest stands in for any secrets, after a {@code #},
   * which no request can hold.
   */
  public WebName stored() {
    String masked = QuerySecrets.mask(path);
    if (path.contains("#") || masked.equals(path)) {
      return this;
    }

    // The mask ends at a space, and so leaves the digest alone.
    return new WebName(origin, masked + " #" + DigestUtils.sha256Hex(path));
  }

  /** The path for a list, a record or a log. */
  public String maskedPath() {
    return QuerySecrets.mask(path.split(" #", 2)[0]);
  }

  @Override
  public int compareTo(WebName other) {
    return ORDER.compare(this, other);
  }
}
