package org.lamina.node.cache;

import jakarta.annotation.Resource;
import jakarta.ejb.ActivationConfigProperty;
import jakarta.ejb.MessageDriven;
import jakarta.ejb.MessageDrivenContext;
import jakarta.inject.Inject;
import jakarta.jms.Message;
import jakarta.jms.MessageListener;
import org.lamina.node.messaging.Queues;
import org.lamina.node.messaging.Redelivery;

/** Takes batches of cache changes from their queue to the cache table. */
@MessageDriven(
    activationConfig = {
      @ActivationConfigProperty(
          propertyName = "destinationType",
          propertyValue = "jakarta.jms.Queue"),
      @ActivationConfigProperty(propertyName = "destination", propertyValue = Queues.CACHE_CHANGES)
    })
public class CacheChangeConsumer implements MessageListener {
  @Resource private MessageDrivenContext context;
  @Inject private Redelivery redelivery;
  @Inject private CacheJournal journal;

  @Override
  public void onMessage(Message message) {
    redelivery.consume(message, context, ChangeBatch::parse, journal::write);
  }
}
