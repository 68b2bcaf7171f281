package org.lamina.node.journal;

import jakarta.annotation.Resource;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.DeliveryMode;
import jakarta.jms.JMSContext;

/** The queues, by their names at the broker, which creates them on first use. */
@ApplicationScoped
class Queues {
  static final String FACTORY = "java:app/jms/lamina";
  static final String VIEWINGS = "lamina_viewings";
  static final String CACHE_CHANGES = "lamina_cache_changes";
  static final String STANDINGS = "lamina_standings";
  static final String REFUSALS = "lamina_refusals";

  @Resource(lookup = FACTORY)
  private ConnectionFactory factory;

  /** Returns once the broker has stored the message. It joins no transaction. */
  void send(String queue, String text) {
    try (JMSContext context = factory.createContext()) {
      context
          .createProducer()
          .setDeliveryMode(DeliveryMode.PERSISTENT)
          .send(context.createQueue(queue), text);
    }
  }
}
