package org.lamina.node.health;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import org.lamina.node.cache.CacheBean;

/** Makes {@code /health/ready} answer 200 once titles can be played. */
@Readiness
@ApplicationScoped
public class CacheReadiness implements HealthCheck {
  @EJB private CacheBean cache;

  /**
   * Payara takes probes while it deploys. One that called the bean then would start it before its
   * container is whole, and so fail the deployment.
   */
  private volatile boolean started;

  public void cacheHasStarted() {
    started = true;
  }

  @Override
  public HealthCheckResponse call() {
    return HealthCheckResponse.named("cache").status(started && cache.ready()).build();
  }
}
