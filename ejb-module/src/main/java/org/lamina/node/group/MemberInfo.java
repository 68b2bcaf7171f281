package org.lamina.node.group;

import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What a member says of itself. The grid carries it as strings, and so loads no class of ours.
 *
 * @param use by origin
 */
record MemberInfo(String name, URI url, boolean ready, Map<String, LinkUse> use) {

  static MemberInfo parse(List<String> words) {
    Map<String, LinkUse> use = new HashMap<>();
    for (int at = 3; at < words.size(); at += 3) {
      use.put(
          words.get(at),
          new LinkUse(Double.parseDouble(words.get(at + 1)), Integer.parseInt(words.get(at + 2))));
    }
    return new MemberInfo(
        words.get(0), URI.create(words.get(1)), Boolean.parseBoolean(words.get(2)), use);
  }

  List<String> words() {
    List<String> words = new ArrayList<>(List.of(name, url.toString(), Boolean.toString(ready)));
    use.forEach(
        (origin, taken) ->
            words.addAll(
                List.of(
                    origin,
                    Double.toString(taken.bitsPerSecond()),
                    Integer.toString(taken.sessions()))));
    return words;
  }
}
