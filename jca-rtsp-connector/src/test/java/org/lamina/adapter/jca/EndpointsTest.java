package org.lamina.adapter.jca;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.lamina.adapter.api.FillListener;
import org.lamina.media.Refusal;

class EndpointsTest {
  private final FakeContainer container = new FakeContainer();
  private final Endpoints endpoints = new Endpoints(container.factory);
  private final FillListener listener = endpoints.listeners().fills();

  @Test
  void eachThreadKeepsOneEndpointUntilTheRelease() throws InterruptedException {
    Runnable twice =
        () -> {
          listener.fillEnded(1, null);
          listener.fillEnded(2, null);
        };
    var other = new Thread(twice);
    other.start();
    twice.run();
    other.join();
    assertThat(container.endpointsCreated).hasValue(2);
    assertThat(container.endpointsOpen).hasValue(2);

    endpoints.release();

    assertThatIllegalStateException().isThrownBy(twice::run);
    assertThat(container.endpointsOpen).hasValue(0);
  }

  @Test
  void aRefusalPassesThroughAndCostsNoEndpoint() {
    var refusal = new Refusal(Refusal.Kind.NOT_FOUND, "no such origin");
    container.bean =
        (proxy, method, arguments) -> {
          throw refusal;
        };

    assertThatThrownBy(() -> endpoints.listeners().lookups().lookUp(null, null)).isSameAs(refusal);
    assertThat(container.endpointsOpen).hasValue(1);
  }

  @Test
  void aThreadGoesOnAfterItsBeanFailed() {
    var fault = new ArithmeticException();
    container.bean =
        (proxy, method, arguments) -> {
          if (arguments[0].equals(1L)) {
            throw fault;
          }
          return null;
        };

    assertThatThrownBy(() -> listener.fillEnded(1, null)).isSameAs(fault);
    listener.fillEnded(2, null);

    assertThat(container.endpointsOpen).hasValue(1);
  }
}
