package org.lamina.web.api;

import java.net.URI;
import java.util.Optional;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.ConfigProvider;
import org.jspecify.annotations.Nullable;
import org.lamina.media.title.PathSpelling;
import org.lamina.node.access.SignedAddress;
import org.lamina.node.webcache.rules.WebName;
import org.lamina.web.watch.BrowserAddresses;

/**
 * A signed address in full.
 *
 * @param rtspsUrl the same over TLS, for a title of a node that has that port
 * @param watchUrl a title's player page
 * @param hlsUrl a title's playlist
 */
public record SignedAddressJson(
    String url,
    @Nullable String rtspsUrl,
    @Nullable String watchUrl,
    @Nullable String hlsUrl,
    String expiresAt) {
  private static final Pattern MEDIA_FILE =
      Pattern.compile("(?i)[^?]*\\.(mp4|m4[av]|mov|mkv|webm|mp3)(\\?.*)?");

  /** At the host by which a request has reached the node. The signature holds for any other. */
  public static SignedAddressJson of(SignedAddress address, URI requested) {
    String expiry = address.expiry().toString();
    String authority = requested.getRawAuthority();
    String node = requested.getScheme() + "://" + authority;
    String title = address.path().substring(address.web() ? WebName.PREFIX.length() : 1);
    var browser = new BrowserAddresses(node, title);
    if (address.web()) {
      // A web object's signature holds for its own spelling only, and a title has the canonical
      // one.
      boolean plays =
          MEDIA_FILE.matcher(title).matches() && PathSpelling.canonical(title).equals(title);
      return new SignedAddressJson(
          node + address.path(),
          null,
          plays ? browser.watch() : null,
          plays ? browser.hls() : null,
          expiry);
    }
    String host = authority.replaceFirst(":\\d+$", "");
    return new SignedAddressJson(
        url("rtsp", host, address).orElseThrow(),
        url("rtsps", host, address).orElse(null),
        browser.watch(),
        browser.hls(),
        expiry);
  }

  private static Optional<String> url(String scheme, String host, SignedAddress address) {
    return ConfigProvider.getConfig()
        .getOptionalValue("lamina." + scheme + ".port", String.class)
        .map(port -> scheme + "://" + host + ":" + port + address.path());
  }
}
