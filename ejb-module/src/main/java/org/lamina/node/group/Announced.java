package org.lamina.node.group;

import java.util.List;

/** Another member may have changed the topic's tables: read them again. Repeats must do no harm. */
public record Announced(String topic) {
  public static final String ORIGINS = "origins";
  public static final String POLICY = "policy";
  public static final String PINS = "pins";
  public static final String PRELOADS = "preloads";
  public static final String PEERS = "peers";
  public static final String ACCESS = "access";
  public static final String USERS = "users";

  /** Every topic is also fired from time to time, in case an announcement was lost. */
  public static final List<String> TOPICS =
      List.of(ORIGINS, POLICY, PINS, PRELOADS, PEERS, ACCESS, USERS);
}
