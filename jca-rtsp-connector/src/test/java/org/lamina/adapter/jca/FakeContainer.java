package org.lamina.adapter.jca;

import jakarta.resource.spi.BootstrapContext;
import jakarta.resource.spi.endpoint.MessageEndpoint;
import jakarta.resource.spi.endpoint.MessageEndpointFactory;
import jakarta.resource.spi.work.HintsContext;
import jakarta.resource.spi.work.Work;
import jakarta.resource.spi.work.WorkContextProvider;
import jakarta.resource.spi.work.WorkManager;
import jakarta.resource.spi.work.WorkRejectedException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.lamina.adapter.api.RtspListener;

/** A WorkManager and a message endpoint factory that count what they hand out. */
final class FakeContainer {
  final List<Thread> threads = new CopyOnWriteArrayList<>();
  final AtomicInteger endpointsCreated = new AtomicInteger();
  final AtomicInteger endpointsOpen = new AtomicInteger();
  volatile InvocationHandler bean = (proxy, method, arguments) -> null;

  final MessageEndpointFactory factory =
      fake(
          MessageEndpointFactory.class,
          (proxy, method, arguments) ->
              switch (method.getName()) {
                case "createEndpoint" -> endpoint();
                case "getEndpointClass" -> FakeContainer.class;
                case "equals" -> proxy == arguments[0];
                default -> throw new UnsupportedOperationException(method.getName());
              });

  BootstrapContext context() {
    WorkManager work =
        fake(WorkManager.class, (proxy, method, arguments) -> start((Work) arguments[0]));
    return fake(BootstrapContext.class, (proxy, method, arguments) -> work);
  }

  private long start(Work work) throws WorkRejectedException {
    var hints = (HintsContext) ((WorkContextProvider) work).getWorkContexts().get(0);
    if (!hints.getHints().get(HintsContext.LONGRUNNING_HINT).equals(true)) {
      throw new WorkRejectedException("not marked as long-running");
    }
    var thread = new Thread(work);
    thread.setContextClassLoader(ClassLoader.getPlatformClassLoader());
    threads.add(thread);
    thread.start();
    return 0;
  }

  /** Like a strict container's, it is of no use once its bean has thrown a runtime exception. */
  private Object endpoint() {
    endpointsCreated.incrementAndGet();
    endpointsOpen.incrementAndGet();
    var broken = new AtomicBoolean();
    return Proxy.newProxyInstance(
        getClass().getClassLoader(),
        new Class<?>[] {MessageEndpoint.class, RtspListener.class},
        (proxy, method, arguments) -> {
          if (method.getName().equals("release")) {
            return endpointsOpen.decrementAndGet();
          }
          if (broken.get()) {
            throw new AssertionError("a discarded bean was called");
          }
          try {
            return ((RtspListener.Event) arguments[0]).callOn(fake(RtspListener.class, bean));
          } catch (RuntimeException e) {
            broken.set(true);
            throw e;
          }
        });
  }

  static <T> T fake(Class<T> type, InvocationHandler handler) {
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
