package org.lamina.node.group;

import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.topic.ITopic;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;

/**
 * Questions and answers between members, each of which listens to a topic of its own. A message is
 * the call's id, its sender, a subject and the arguments.
 */
final class MemberCalls implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(MemberCalls.class.getName());
  private static final String ANSWER = "answer";
  private static final String FAILURE = "failure";

  private record Message(String call, String from, String subject, List<String> arguments) {}

  private final HazelcastInstance grid;
  private final Executor workers;
  private final Consumer<Asked> observers;
  private final Map<String, BlockingQueue<Message>> waiting = new ConcurrentHashMap<>();
  private final UUID listener;

  MemberCalls(HazelcastInstance grid, Executor workers, Consumer<Asked> observers) {
    this.grid = grid;
    this.workers = workers;
    this.observers = observers;
    listener = inbox(ThisMember.NAME).addMessageListener(sent -> receive(sent.getMessageObject()));
  }

  /** Returns the answers by member. One that fails, dies or takes too long has none. */
  Map<String, List<String>> ask(
      Collection<String> members,
      String subject,
      List<String> arguments,
      Duration patience,
      Predicate<String> isAlive) {
    var question = new Message(UUID.randomUUID().toString(), ThisMember.NAME, subject, arguments);
    BlockingQueue<Message> replies = new LinkedBlockingQueue<>();
    Map<String, List<String>> answers = new HashMap<>();
    var open = new HashSet<>(members);
    long deadline = System.nanoTime() + patience.toNanos();
    waiting.put(question.call(), replies);
    try {
      members.forEach(member -> send(member, question));
      while (open.stream().anyMatch(isAlive) && System.nanoTime() - deadline < 0) {
        Message reply = replies.poll(250, TimeUnit.MILLISECONDS);
        if (reply != null && open.remove(reply.from()) && reply.subject().equals(ANSWER)) {
          answers.put(reply.from(), reply.arguments());
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      waiting.remove(question.call());
    }
    return answers;
  }

  @Override
  public void close() {
    inbox(ThisMember.NAME).removeMessageListener(listener);
  }

  /** On the grid's thread, which must not wait. */
  private void receive(String[] words) {
    var message =
        new Message(words[0], words[1], words[2], List.of(words).subList(3, words.length));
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
    Consumer<List<String>> answer =
        words ->
            send(question.from(), new Message(question.call(), ThisMember.NAME, ANSWER, words));
    try {
      observers.accept(new Asked(question.subject(), question.arguments(), answer));
    } catch (RuntimeException e) {
      LOG.log(Level.WARNING, "cannot do '" + question.subject() + "' for " + question.from(), e);
      send(question.from(), new Message(question.call(), ThisMember.NAME, FAILURE, List.of()));
    }
  }

  private void send(String member, Message message) {
    String[] words =
        Stream.concat(
                Stream.of(message.call(), message.from(), message.subject()),
                message.arguments().stream())
            .toArray(String[]::new);
    inbox(member).publishAsync(words);
  }

  private ITopic<String[]> inbox(String member) {
    return grid.getTopic("lamina-inbox-" + member);
  }
}
