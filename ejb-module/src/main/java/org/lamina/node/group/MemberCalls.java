package org.lamina.node.group;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.lamina.node.settings.JsonText;

/** Puts questions to other members and answers theirs, over messages that may be lost. */
final class MemberCalls {
  private static final Logger LOG = Logger.getLogger(MemberCalls.class.getName());
  private static final String ANSWER = "answer";
  private static final String FAILURE = "failure";

  /** The grid carries it as an array of strings, and so needs no class of the application. */
  private record Message(String call, String from, String subject, String body) {}

  private final String self;
  private final BiConsumer<String, String[]> sender;
  private final Predicate<String> isAlive;
  private final Executor workers;
  private final Consumer<Asked> observers;
  private final Map<String, BlockingQueue<Message>> waiting = new ConcurrentHashMap<>();

  /**
   * Answers on the workers.
   *
   * @param sender takes a message to the {@link #receive} of a member, without waiting
   */
  MemberCalls(
      String self,
      BiConsumer<String, String[]> sender,
      Predicate<String> isAlive,
      Executor workers,
      Consumer<Asked> observers) {
    this.self = self;
    this.sender = sender;
    this.isAlive = isAlive;
    this.workers = workers;
    this.observers = observers;
  }

  /** Returns the answers by member. One that fails, dies or takes too long has none. */
  <Q, A> Map<String, A> ask(
      Collection<String> members, Question<Q, A> question, Q argument, Duration timeout) {
    var call =
        new Message(UUID.randomUUID().toString(), self, question.subject(), JsonText.of(argument));
    BlockingQueue<Message> replies = new LinkedBlockingQueue<>();
    Map<String, A> answers = new HashMap<>();
    var open = new HashSet<>(members);
    long deadline = System.nanoTime() + timeout.toNanos();
    waiting.put(call.call(), replies);
    try {
      members.forEach(member -> send(member, call));
      while (open.stream().anyMatch(isAlive) && System.nanoTime() - deadline < 0) {
        Message reply = replies.poll(250, TimeUnit.MILLISECONDS);
        if (reply != null && open.remove(reply.from()) && reply.subject().equals(ANSWER)) {
          answers.put(reply.from(), JsonText.parse(reply.body(), question.answerType()));
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      waiting.remove(call.call());
    }
    return answers;
  }

  /** Called on the grid's thread, which must not wait. */
  void receive(String[] parts) {
    var message = new Message(parts[0], parts[1], parts[2], parts[3]);
    if (message.subject().equals(ANSWER) || message.subject().equals(FAILURE)) {
      BlockingQueue<Message> replies = waiting.get(message.call());
      if (replies != null) {
        replies.add(message);
      }
    } else {
      workers.execute(() -> answer(message));
    }
  }

  private void answer(Message question) {
    Consumer<String> reply =
        body -> send(question.from(), new Message(question.call(), self, ANSWER, body));
    try {
      observers.accept(new Asked(question.subject(), question.body(), reply));
    } catch (RuntimeException e) {
      LOG.log(Level.WARNING, "cannot do '" + question.subject() + "' for " + question.from(), e);
      send(question.from(), new Message(question.call(), self, FAILURE, ""));
    }
  }

  private void send(String member, Message message) {
    sender.accept(
        member, new String[] {message.call(), message.from(), message.subject(), message.body()});
  }
}
