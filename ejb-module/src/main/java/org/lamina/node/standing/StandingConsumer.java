package org.lamina.node.standing;

import jakarta.annotation.Resource;
import jakarta.ejb.ActivationConfigProperty;
import jakarta.ejb.MessageDriven;
import jakarta.ejb.MessageDrivenContext;
import jakarta.inject.Inject;
import jakarta.jms.Message;
import jakarta.jms.MessageListener;
import org.lamina.node.messaging.Queues;
import org.lamina.node.messaging.Redelivery;

/** Takes batches of changed standings from their queue to their tables. */
@MessageDriven(
    activationConfig = {
      @ActivationConfigProperty(
          propertyName = "destinationType",
          propertyValue = "jakarta.jms.Queue"),
      @ActivationConfigProperty(propertyName = "destination", propertyValue = Queues.STANDINGS)
    })
public class StandingConsumer implements MessageListener {
  @Resource private MessageDrivenContext context;
  @Inject private Redelivery redelivery;
  @Inject private StandingJournal journal;

  @Override
  public void onMessage(Message message) {
    redelivery.consume(message, context, StandingBatch::parse, journal::write);
  }
}
