package org.lamina.node.webcache;

import java.util.List;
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

  static Subtree parse(List<String> words) {
    return new Subtree(words.size() > 1 ? words.get(1) : null, words.get(0));
  }

  List<String> words() {
    return origin == null ? List.of(prefix) : List.of(prefix, origin);
  }

  @Override
  public boolean test(WebObject object) {
    return (origin == null || object.name().origin().equals(origin))
        && object.name().maskedPath().startsWith(QuerySecrets.mask(prefix));
  }
}
