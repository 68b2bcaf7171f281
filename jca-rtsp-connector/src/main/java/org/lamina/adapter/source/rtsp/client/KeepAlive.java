package org.lamina.adapter.source.rtsp.client;

import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * Which method keeps a session alive. A refusal is not fatal. Some origins answer OPTIONS without
 * refreshing the session, so that is kept to only if they do not know GET_PARAMETER.
 */
final class KeepAlive {
  private static final String PREFERRED = "GET_PARAMETER";
  private static final Set<Integer> UNKNOWN_METHOD = Set.of(405, 501, 551);

  private boolean unknown;
  private boolean refused;

  /** Takes the methods that the origin lists. Some hang up on one that they have not listed. */
  void offered(List<String> methods) {
    unknown =
        !methods.isEmpty()
            && methods.stream()
                .noneMatch(list -> list.toUpperCase(Locale.ROOT).contains(PREFERRED));
  }

  String method() {
    return unknown || refused ? "OPTIONS" : PREFERRED;
  }

  /**
   * Takes the outcome of the last one.
   *
   * @param status 0 if there was no answer
   */
  void answered(int status) {
    boolean preferred = method().equals(PREFERRED);
    refused = preferred && status / 100 != 2;
    unknown = preferred ? UNKNOWN_METHOD.contains(status) : unknown && status / 100 == 2;
  }
}
