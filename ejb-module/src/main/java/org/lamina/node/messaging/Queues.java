package org.lamina.node.messaging;

import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.jms.JMSRuntimeException;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;

/** The queues, by their names at the broker, which creates them on first use. */
@ApplicationScoped
public class Queues {
  public static final String FACTORY = "java:app/jms/lamina";
  public static final String VIEWINGS = "lamina_viewings";
  public static final String CACHE_CHANGES = "lamina_cache_changes";
  public static final String STANDINGS = "lamina_standings";
  public static final String REFUSALS = "lamina_refusals";

  @Resource(lookup = FACTORY)
  private ConnectionFactory factory;

  /** Opening a producer costs more than a message does, and a viewer's start waits for both. */
  private final Map<String, Deque<QueueProducer>> idle = new ConcurrentHashMap<>();

  /** Returns once the broker has stored the message. It joins no transaction. */
  public void send(String queue, String text) {
    Deque<QueueProducer> spare = idle.computeIfAbsent(queue, name -> new ConcurrentLinkedDeque<>());
    try {
      QueueProducer producer = spare.poll();
      if (producer == null) {
        producer = QueueProducer.open(factory, queue);
      }
      producer.send(text);
      spare.push(producer);
    } catch (JMSException failure) {
      throw new JMSRuntimeException(failure.getMessage(), failure.getErrorCode(), failure);
    }
  }

  @PreDestroy
  void close() {
    idle.values().forEach(spare -> spare.forEach(QueueProducer::close));
  }
}
