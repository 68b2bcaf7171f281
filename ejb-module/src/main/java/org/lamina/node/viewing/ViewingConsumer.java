package org.lamina.node.viewing;

import jakarta.annotation.Resource;
import jakarta.ejb.ActivationConfigProperty;
import jakarta.ejb.MessageDriven;
import jakarta.ejb.MessageDrivenContext;
import jakarta.inject.Inject;
import jakarta.jms.JMSConnectionFactoryDefinition;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageListener;
import org.lamina.node.messaging.Queues;
import org.lamina.node.messaging.Redelivery;

/** Takes viewings from their queue to their table. */
@JMSConnectionFactoryDefinition(name = Queues.FACTORY, transactional = false, maxPoolSize = 64)
@MessageDriven(
    activationConfig = {
      @ActivationConfigProperty(
          propertyName = "destinationType",
          propertyValue = "jakarta.jms.Queue"),
      @ActivationConfigProperty(propertyName = "destination", propertyValue = Queues.VIEWINGS)
    })
public class ViewingConsumer implements MessageListener {
  @Resource private MessageDrivenContext context;
  @Inject private Redelivery redelivery;
  @Inject private ViewingJournal journal;

  @Override
  public void onMessage(Message message) {
    redelivery.consume(
        message,
        context,
        ViewingRecord::parse,
        isFirstTry(message) ? journal::writeWithOthers : journal::write);
  }

  /** Later tries go alone, so that a record which its table refuses keeps no other out. */
  private static boolean isFirstTry(Message message) {
    try {
      return !message.getJMSRedelivered();
    } catch (JMSException unknown) {
      return false;
    }
  }
}
