package org.lamina.node.health;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.DependsOn;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.inject.Inject;
import org.eclipse.microprofile.health.Readiness;

/** Tells the readiness check when the cache may be asked. */
@Singleton
@Startup
@DependsOn("ViewingBean")
public class CacheStart {
  @Inject @Readiness private CacheReadiness readiness;

  @PostConstruct
  void announce() {
    readiness.cacheHasStarted();
  }
}
