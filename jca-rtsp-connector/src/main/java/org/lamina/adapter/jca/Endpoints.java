package org.lamina.adapter.jca;

import jakarta.resource.spi.UnavailableException;
import jakarta.resource.spi.endpoint.MessageEndpoint;
import jakarta.resource.spi.endpoint.MessageEndpointFactory;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillListener;
import org.lamina.adapter.api.LookupListener;
import org.lamina.adapter.api.PeerListener;
import org.lamina.adapter.api.ReadListener;
import org.lamina.adapter.api.RtspListener;
import org.lamina.adapter.api.ViewingListener;
import org.lamina.adapter.engine.Listeners;
import org.lamina.media.Refusal;

/** One message endpoint for each calling thread, since an endpoint serves one call at a time. */
final class Endpoints {
  private final MessageEndpointFactory factory;
  private final Map<Thread, MessageEndpoint> byThread = new ConcurrentHashMap<>();
  private volatile boolean released;

  Endpoints(MessageEndpointFactory factory) {
    this.factory = factory;
  }

  /** Listeners that pass every call to the calling thread's endpoint. */
  Listeners listeners() {
    return new Listeners(
        listener(LookupListener.class),
        listener(ViewingListener.class),
        listener(ReadListener.class),
        listener(FillListener.class),
        listener(PeerListener.class));
  }

  private <T> T listener(Class<T> type) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) ->
                method.getDeclaringClass() == Object.class
                    ? method.invoke(this, arguments)
                    : deliver(method, arguments)));
  }

  void release() {
    released = true;
    byThread.keySet().forEach(this::discard);
  }

  private @Nullable Object deliver(Method method, Object[] arguments) throws Refusal {
    try {
      return ((RtspListener) endpoint()).onEvent(bean -> call(bean, method, arguments));
    } catch (RuntimeException | Error fault) {
      // The container may have thrown the bean away, and need not keep its endpoint working.
      discard(Thread.currentThread());
      throw fault;
    }
  }

  private static @Nullable Object call(RtspListener bean, Method method, Object[] arguments)
      throws Refusal {
    try {
      return method.invoke(bean, arguments);
    } catch (ReflectiveOperationException e) {
      if (e.getCause() instanceof Refusal refusal) {
        throw refusal;
      }
      throw e.getCause() instanceof RuntimeException fault ? fault : new IllegalStateException(e);
    }
  }

  private MessageEndpoint endpoint() {
    Thread thread = Thread.currentThread();
    MessageEndpoint endpoint = byThread.get(thread);
    if (endpoint == null && !released) {
      try {
        endpoint = factory.createEndpoint(null);
      } catch (UnavailableException e) {
        throw new IllegalStateException("the container has no message endpoint to give", e);
      }
      byThread.put(thread, endpoint);
    }
    if (endpoint == null || released) {
      discard(thread);
      throw new IllegalStateException("the message endpoint has been deactivated");
    }
    return endpoint;
  }

  private void discard(Thread thread) {
    MessageEndpoint endpoint = byThread.remove(thread);
    if (endpoint != null) {
      endpoint.release();
    }
  }
}
