package org.lamina.adapter.jca;

import jakarta.resource.NotSupportedException;
import jakarta.resource.ResourceException;
import jakarta.resource.spi.ActivationSpec;
import jakarta.resource.spi.BootstrapContext;
import jakarta.resource.spi.ResourceAdapter;
import jakarta.resource.spi.endpoint.MessageEndpointFactory;
import jakarta.resource.spi.work.WorkManager;
import javax.transaction.xa.XAResource;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.MediaCommands;

/**
 * Runs one engine, from the activation of its message endpoint to the deactivation. It does not
 * wait for {@link #stop}, because after a failed deployment the class loader closes before that.
 *
 * <p>A connection can be had, and kept, at any time; its commands go to the engine that runs when
 * they are called, and throw {@link IllegalStateException} if none does. Payara activates a
 * module's endpoints before it creates the module's {@code @Startup} singletons, and destroys those
 * before it deactivates, so commands work in {@code @PostConstruct} and {@code @PreDestroy}. For
 * the same reason no bean could hear what the engine reports if it closed only at the deactivation.
 * The singleton that is destroyed first therefore closes the connection factory, which closes the
 * engine.
 */
public final class RtspResourceAdapter implements ResourceAdapter {
  private @Nullable WorkManager work;
  private volatile @Nullable Activation activation;

  @Override
  public synchronized void start(BootstrapContext context) {
    work = context.getWorkManager();
  }

  @Override
  public synchronized void stop() {
    deactivate();
    work = null;
  }

  @Override
  public synchronized void endpointActivation(MessageEndpointFactory factory, ActivationSpec spec)
      throws ResourceException {
    if (!(spec instanceof RtspActivationSpec rtsp)) {
      throw new NotSupportedException("not an RTSP activation: " + spec.getClass().getName());
    }
    if (work == null) {
      throw new ResourceException("the RTSP adapter has not been started");
    }
    if (activation != null) {
      throw new NotSupportedException("the RTSP adapter serves one message endpoint");
    }
    activation = new Activation(rtsp.settings(), factory, work);
  }

  @Override
  public synchronized void endpointDeactivation(
      MessageEndpointFactory factory, ActivationSpec spec) {
    if (activation != null && activation.serves(factory)) {
      deactivate();
    }
  }

  @Override
  public XAResource[] getXAResources(ActivationSpec[] specs) {
    return new XAResource[0];
  }

  MediaCommands commands() {
    Activation current = activation;
    if (current == null) {
      throw new IllegalStateException("the RTSP adapter has no active message endpoint");
    }
    return current.engine();
  }

  /** Ends all viewings and fills while the endpoints still deliver. */
  synchronized void drain() {
    if (activation != null) {
      activation.drain();
    }
  }

  private void deactivate() {
    if (activation != null) {
      try {
        activation.stop();
      } finally {
        activation = null;
      }
    }
  }

  /** The specification demands both methods. An adapter has no properties to compare. */
  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(this);
  }
}
