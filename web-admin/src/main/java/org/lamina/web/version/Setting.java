package org.lamina.web.version;

import org.lamina.node.group.Announced;

/** The kinds of thing that have a {@link Version}. */
public enum Setting {
  ORIGIN(Announced.ORIGINS),
  PEER(Announced.PEERS),
  USER(Announced.USERS),
  ACCESS_RULES(Announced.ACCESS),
  VIEWER_ACCOUNT(Announced.ACCESS),
  POLICY(Announced.POLICY),
  RETENTION("retention");

  /** The name of its edit lock. Kinds whose changes affect each other share a lock. */
  final String topic;

  Setting(String topic) {
    this.topic = topic;
  }
}
