package org.lamina.node.group;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class MemberCallsTest {
  private static final Question<UUID, String> NAME =
      new Question<>("name", UUID.class, String.class);
  private static final Question<String, Integer> LENGTH =
      new Question<>("length", String.class, Integer.class);
  private static final UUID ID = new UUID(0, 1);

  /** A call that waited for this would fail its test by the class's timeout. */
  private static final Duration FOR_EVER = Duration.ofDays(1);

  private final Map<String, MemberCalls> members = new HashMap<>();
  private final Set<String> dead = new HashSet<>();
  private final MemberCalls asker = join("a", Runnable::run, question -> {});

  @Test
  void gathersEachMembersAnswer() {
    join("b", Runnable::run, answering("b"));
    join("c", Runnable::run, answering("c"));
    assertThat(asker.ask(List.of("b", "c"), NAME, ID, FOR_EVER))
        .isEqualTo(Map.of("b", "b " + ID, "c", "c " + ID));
  }

  @Test
  void onlyTheObserverOfItsKindAnswersAQuestion() {
    join(
        "b",
        Runnable::run,
        answering("b").andThen(question -> question.answer(LENGTH, String::length)));
    assertThat(asker.ask(List.of("b"), LENGTH, "\"é\n", FOR_EVER)).isEqualTo(Map.of("b", 3));
  }

  @Test
  void aMemberThatFailsHasNoAnswerAndIsNotWaitedFor() {
    join(
        "b",
        Runnable::run,
        question -> {
          throw new IllegalStateException("no database");
        });
    join("c", Runnable::run, answering("c"));
    assertThat(asker.ask(List.of("b", "c"), NAME, ID, FOR_EVER)).containsOnlyKeys("c");
  }

  @Test
  void aMemberThatDiesIsNotWaitedFor() {
    join("b", Runnable::run, question -> dead.add("b"));
    join("c", Runnable::run, answering("c"));
    assertThat(asker.ask(List.of("b", "c"), NAME, ID, FOR_EVER)).containsOnlyKeys("c");
  }

  @Test
  void anAnswerAfterTheTimeoutIsNotTakenForTheNextCalls() {
    List<Runnable> held = new ArrayList<>();
    join(
        "b",
        work -> {
          held.add(work);
          if (held.size() == 2) {
            held.forEach(Runnable::run);
          }
        },
        answering("b"));
    assertThat(asker.ask(List.of("b"), NAME, ID, Duration.ofMillis(1))).isEmpty();
    var next = new UUID(0, 2);
    assertThat(asker.ask(List.of("b"), NAME, next, FOR_EVER)).isEqualTo(Map.of("b", "b " + next));
  }

  @Test
  void anInterruptEndsTheWaitAndStaysSet() {
    join("b", work -> Thread.currentThread().interrupt(), answering("b"));
    assertThat(asker.ask(List.of("b"), NAME, ID, FOR_EVER)).isEmpty();
    assertThat(Thread.interrupted()).isTrue();
  }

  private static Consumer<Asked> answering(String name) {
    return question -> question.answer(NAME, id -> name + " " + id);
  }

  private MemberCalls join(String name, Executor workers, Consumer<Asked> observers) {
    var calls =
        new MemberCalls(
            name,
            (to, message) -> members.get(to).receive(message),
            member -> !dead.contains(member),
            workers,
            observers);
    members.put(name, calls);
    return calls;
  }
}
