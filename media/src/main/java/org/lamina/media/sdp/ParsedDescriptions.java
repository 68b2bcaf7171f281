package org.lamina.media.sdp;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.media.Refusal;

/** Descriptions that have been parsed lately: every viewing needs its title's twice. */
final class ParsedDescriptions {
  static final int KEPT = 256;

  /** In characters. Keeps them all within some megabytes. */
  private static final int LONGEST = 4096;

  /** The one that has gone unused longest comes first. */
  private final Map<String, Sdp> byText = new LinkedHashMap<>(2 * KEPT, 0.75f, true);

  Sdp parse(String text) throws Refusal {
    Sdp sdp = known(text);
    if (sdp == null) {
      sdp = Sdp.parse(text);
      if (text.length() <= LONGEST) {
        keep(text, sdp);
      }
    }
    return sdp;
  }

  private synchronized @Nullable Sdp known(String text) {
    return byText.get(text);
  }

  private synchronized void keep(String text, Sdp sdp) {
    byText.put(text, sdp);
    if (byText.size() > KEPT) {
      byText.remove(byText.keySet().iterator().next());
    }
  }
}
