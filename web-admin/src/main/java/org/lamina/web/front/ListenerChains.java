package org.lamina.web.front;

import jakarta.annotation.PreDestroy;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.glassfish.grizzly.IOStrategy;
import org.glassfish.grizzly.Transport;
import org.glassfish.grizzly.filterchain.Filter;
import org.glassfish.grizzly.filterchain.FilterChainContext;

/**
 * Gives each listener {@link SelectorReads}, a {@link ViewerFilter} and a {@link BodyCollector}, at
 * its first request. The filters stand in the place of the container's filter: adding one would
 * move the filters under the connections that are open.
 */
@ApplicationScoped
class ListenerChains {
  /** Each puts a listener's chain back as it was. */
  private final List<Runnable> restorers = new ArrayList<>();

  private volatile Optional<ViewerRoutes> routes = Optional.empty();

  /** Takes a request's context in the container's filter. */
  synchronized void install(FilterChainContext context) {
    List<Filter> filters = context.getFilterChain();
    int place = context.getFilterIdx();
    Filter container = filters.get(place);
    if (!(container instanceof ViewerFilter)) {
      filters.set(place, new ViewerFilter(() -> routes, new BodyCollector(container)));
      restorers.add(() -> filters.set(place, container));
      Transport transport = context.getConnection().getTransport();
      IOStrategy server = transport.getIOStrategy();
      transport.setIOStrategy(new SelectorReads(server));
      restorers.add(0, () -> transport.setIOStrategy(server));
    }
  }

  /** While there are none, viewers' requests go to the container. */
  void use(Optional<ViewerRoutes> present) {
    routes = present;
  }

  @PreDestroy
  synchronized void restore() {
    restorers.forEach(Runnable::run);
  }
}
