package org.lamina.node.access;

import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.function.Supplier;
import org.lamina.adapter.api.Viewer;
import org.lamina.adapter.api.ViewerCredentials;
import org.lamina.media.Refusal;

/** The present rules, for web objects. Asking costs no call through the container. */
public final class WebGate {
  private final AccessPolicy policy;
  private final Supplier<RuleSnapshot> rules;

  WebGate(AccessPolicy policy, Supplier<RuleSnapshot> rules) {
    this.policy = policy;
    this.rules = rules;
  }

  /**
   * Returns if a request is let in.
   *
   * @param forwarded whether a proxy says that it asks for someone else
   */
  public WebPermit admit(
      String origin,
      String path,
      InetSocketAddress from,
      boolean forwarded,
      ViewerCredentials proof)
      throws Refusal {
    var request = new AccessRequest(true, new Viewer(from, ""), forwarded, origin, path, proof);
    Viewer viewer = policy.admit(rules.get(), request, Instant.now());
    return () -> policy.withdrawal(rules.get(), origin, viewer, forwarded);
  }

  /** Whether an administrator has set rules for an origin. */
  public boolean isRestricted(String origin) {
    return rules.get().guarded().containsKey(origin);
  }
}
