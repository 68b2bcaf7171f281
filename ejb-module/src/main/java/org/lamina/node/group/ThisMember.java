package org.lamina.node.group;

import org.eclipse.microprofile.config.ConfigProvider;

/** Which member this node is. */
public final class ThisMember {
  /** Stable across restarts; empty on a single node. */
  public static final String NAME =
      ConfigProvider.getConfig().getOptionalValue("lamina.member", String.class).orElse("");

  private ThisMember() {}

  public static boolean isInGroup() {
    return !NAME.isEmpty();
  }
}
