package org.lamina.node.messaging;

import jakarta.jms.Connection;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.DeliveryMode;
import jakarta.jms.JMSException;
import jakarta.jms.MessageProducer;
import jakarta.jms.Session;
import java.util.logging.Level;
import java.util.logging.Logger;

/** A connection that sends to one queue, for one thread at a time. */
record QueueProducer(Connection connection, Session session, MessageProducer messages) {
  static QueueProducer open(ConnectionFactory factory, String queue) throws JMSException {
    Connection connection = factory.createConnection();
    try {
      Session session = connection.createSession();
      MessageProducer messages = session.createProducer(session.createQueue(queue));
      messages.setDeliveryMode(DeliveryMode.PERSISTENT);
      return new QueueProducer(connection, session, messages);
    } catch (JMSException | RuntimeException failure) {
      close(connection);
      throw failure;
    }
  }

  /** Closes the connection if the send fails. */
  void send(String text) throws JMSException {
    try {
      messages.send(session.createTextMessage(text));
    } catch (JMSException | RuntimeException failure) {
      close();
      throw failure;
    }
  }

  void close() {
    close(connection);
  }

  private static void close(Connection connection) {
    try {
      connection.close();
    } catch (JMSException | RuntimeException gone) {
      Logger.getLogger(QueueProducer.class.getName())
          .log(Level.FINE, "the broker has let go", gone);
    }
  }
}
