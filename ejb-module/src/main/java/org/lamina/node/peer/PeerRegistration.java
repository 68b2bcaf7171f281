package org.lamina.node.peer;

import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Peer;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.OriginUrl;
import org.lamina.node.settings.BitRate;
import org.lamina.node.settings.InvalidSetting;

/** Checks a peer as an administrator writes it. No error quotes the secret. */
public final class PeerRegistration {
  private static final Pattern SECRET = Pattern.compile("[^\\p{Cc}\\p{Cs}]{1,1024}");
  private static final String FORM =
      "url must be the peer's RTSP address, rtsp://host:port, with no user or path";

  private PeerRegistration() {}

  public static Peer of(String name, String url, String secret, @Nullable Long bitsPerSecond) {
    Origin.requireName(name);
    if (!url.toLowerCase(Locale.ROOT).startsWith("rtsp://")) {
      throw new InvalidSetting(FORM);
    }
    OriginUrl address = OriginUrl.parse(url);
    if (address.credentials() != null || !address.url().getRawPath().isEmpty()) {
      throw new InvalidSetting(FORM);
    }
    if (!SECRET.matcher(secret).matches()) {
      throw new InvalidSetting("secret must have 1 to 1024 characters, and no control characters");
    }
    if (bitsPerSecond != null) {
      BitRate.require("bitsPerSecond", bitsPerSecond);
    }
    return new Peer(name, address.url(), secret, bitsPerSecond);
  }
}
