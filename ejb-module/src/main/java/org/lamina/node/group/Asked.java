package org.lamina.node.group;

import java.util.function.Consumer;
import java.util.function.Function;
import org.lamina.node.settings.JsonText;

/**
 * A CDI event: another member has put a question, and waits.
 *
 * @param argument JSON
 * @param reply takes JSON
 */
public record Asked(String subject, String argument, Consumer<String> reply) {
  /** Answers if the question is of this kind, and otherwise does nothing. */
  public <Q, A> void answer(Question<Q, A> kind, Function<Q, A> answerer) {
    if (subject.equals(kind.subject())) {
      reply.accept(JsonText.of(answerer.apply(JsonText.parse(argument, kind.argumentType()))));
    }
  }
}
