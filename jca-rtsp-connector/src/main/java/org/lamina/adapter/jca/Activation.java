package org.lamina.adapter.jca;

import jakarta.resource.ResourceException;
import jakarta.resource.spi.endpoint.MessageEndpointFactory;
import jakarta.resource.spi.work.WorkManager;
import java.io.IOException;
import org.lamina.adapter.engine.Engine;
import org.lamina.adapter.engine.EngineSettings;

/** A running engine and the endpoints that it calls. */
final class Activation {
  private final MessageEndpointFactory factory;
  private final Endpoints endpoints;
  private final Engine engine;
  private boolean drained;

  Activation(EngineSettings settings, MessageEndpointFactory factory, WorkManager work)
      throws ResourceException {
    this.factory = factory;
    endpoints = new Endpoints(factory);
    var threads = new WorkThreads(work, factory.getEndpointClass().getClassLoader());
    try {
      engine = new Engine(settings, threads, endpoints.listeners());
    } catch (IOException | RuntimeException e) {
      endpoints.release();
      throw new ResourceException(
          "cannot serve RTSP on " + settings.address() + ": " + e.getMessage(), e);
    }
  }

  boolean serves(MessageEndpointFactory other) {
    return factory.equals(other);
  }

  Engine engine() {
    return engine;
  }

  void drain() {
    if (!drained) {
      drained = true;
      engine.close();
    }
  }

  void stop() {
    try {
      drain();
    } finally {
      endpoints.release();
    }
  }
}
