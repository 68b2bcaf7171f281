package org.lamina.node.audit;

import jakarta.annotation.Resource;
import jakarta.ejb.ActivationConfigProperty;
import jakarta.ejb.EJB;
import jakarta.ejb.MessageDriven;
import jakarta.ejb.MessageDrivenContext;
import jakarta.inject.Inject;
import jakarta.jms.Message;
import jakarta.jms.MessageListener;
import org.lamina.node.messaging.Queues;
import org.lamina.node.messaging.Redelivery;

/** Takes refused attempts from their queue to their table. */
@MessageDriven(
    activationConfig = {
      @ActivationConfigProperty(
          propertyName = "destinationType",
          propertyValue = "jakarta.jms.Queue"),
      @ActivationConfigProperty(propertyName = "destination", propertyValue = Queues.REFUSALS)
    })
public class RefusalConsumer implements MessageListener {
  @Resource private MessageDrivenContext context;
  @Inject private Redelivery redelivery;
  @EJB private AuditTrail audit;

  @Override
  public void onMessage(Message message) {
    redelivery.consume(message, context, RefusalMessage::parse, audit::count);
  }
}
