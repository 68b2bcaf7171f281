package org.lamina.node.webcache;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lamina.media.title.QuerySecrets;
import org.lamina.node.webcache.store.WebObject;

/**
 * The web objects whose paths start with a prefix.
 *
 * @param origin null for all
 */
public record Subtree(@Nullable String origin, String prefix) implements Predicate<WebObject> {

  @Override
  public boolean test(WebObject object) {
    return (origin == null || object.name().origin().equals(origin))
        && object.name().maskedPath().startsWith(QuerySecrets.mask(prefix));
  }
}
