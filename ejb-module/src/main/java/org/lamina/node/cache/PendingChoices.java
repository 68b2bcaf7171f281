package org.lamina.node.cache;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.lamina.node.planner.snapshot.Choice;

/**
 * The choices that are not yet in their table. They are no audit record: past a limit, the oldest
 * go.
 */
public final class PendingChoices {
  private static final int LIMIT = 50_000;

  private record Key(UUID viewing, int number) {}

  private final Map<Key, Choice> byKey = new LinkedHashMap<>();

  PendingChoices() {}

  synchronized void add(Choice choice) {
    byKey.merge(
        key(choice),
        choice,
        (one, other) -> one.blocks().last() > other.blocks().last() ? one : other);
    if (byKey.size() > LIMIT) {
      byKey.remove(byKey.keySet().iterator().next());
    }
  }

  public synchronized List<Choice> oldest(int most) {
    return byKey.values().stream().limit(most).toList();
  }

  /** Strikes written choices off. One whose run of blocks has grown meanwhile stays pending. */
  public synchronized void written(List<Choice> choices) {
    choices.forEach(choice -> byKey.remove(key(choice), choice));
  }

  private static Key key(Choice choice) {
    return new Key(choice.viewing(), choice.number());
  }
}
