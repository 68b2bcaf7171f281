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

  @Override
  public HealthCheckResponse call() {
    return HealthCheckResponse.named("cache").status(cache.ready()).build();
  }
}
