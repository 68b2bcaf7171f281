package org.lamina.rtsp.sdp;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.Refusal;

/** Descriptions that have been parsed lately: every viewing needs its title's twice. */
final class Recent {
  private static final int PLACES = 256;

  /** In characters. Keeps the memory of all places under some megabytes. */
  private static final int LONGEST = 4096;

  private record Parsed(String text, Sdp sdp) {}

  private final AtomicReferenceArray<@Nullable Parsed> byHash = new AtomicReferenceArray<>(PLACES);

  Sdp parse(String text) throws Refusal {
    int place = Math.floorMod(text.hashCode(), PLACES);
    Parsed known = byHash.get(place);
    if (known != null && known.text().equals(text)) {
      return known.sdp();
    }
    Sdp sdp = Sdp.parse(text);
    if (text.length() <= LONGEST) {
      byHash.set(place, new Parsed(text, sdp));
    }
    return sdp;
  }
}
