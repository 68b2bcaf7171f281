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
 * @param rtspUrl a title's RTSP address, which is the url unless that is a web object's
 * @param rtspsUrl the same over TLS, for a title of a node that has that port
 * @param watchUrl a title's player page
 * @param hlsUrl a title's playlist
 */
public record SignedAddressJson(
    String url,
    @Nullable String rtspUrl,
    @Nullable String rtspsUrl,
    @Nullable String watchUrl,
    @Nullable String hlsUrl,
    String expiresAt) {
  private static final Pattern MEDIA_FILE =
      Pattern.compile("(?i)[^?]*\\.(mp4|m4[av]|mov|mkv|webm|ts|mp3|ogg|opus|wav)(\\?.*)?");

  /** At the host by which a request has reached the node. The signature holds for any other. */
  public static SignedAddressJson of(SignedAddress address, URI requested) {
    String expiry = address.expiry().toString();
    String authority = requested.getRawAuthority();
    String node = requested.getScheme() + "://" + authority;
    String title = address.path().substring(address.web() ? WebName.PREFIX.length() : 1);
    // A web object's signature holds only for its own spelling, and a title has the canonical one.
    if (address.web()
        && !(MEDIA_FILE.matcher(title).matches() && PathSpelling.canonical(title).equals(title))) {
      return new SignedAddressJson(node + address.path(), null, null, null, null, expiry);
    }
    var browser = new BrowserAddresses(node, title);
    String host = authority.replaceFirst(":\\d+$", "");
    String rtsp = url("rtsp", host, title).orElseThrow();
    return new SignedAddressJson(
        address.web() ? node + address.path() : rtsp,
        rtsp,
        url("rtsps", host, title).orElse(null),
        browser.watch(),
        browser.hls(),
        expiry);
  }

  private static Optional<String> url(String scheme, String host, String title) {
    return ConfigProvider.getConfig()
        .getOptionalValue("lamina." + scheme + ".port", String.class)
        .map(port -> scheme + "://" + host + ":" + port + "/" + title);
  }
}
