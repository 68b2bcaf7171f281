package org.lamina.web.api;

import java.net.URI;
import java.util.Optional;
import org.eclipse.microprofile.config.ConfigProvider;
import org.jspecify.annotations.Nullable;
import org.lamina.node.access.SignedAddress;

/**
 * A signed address in full.
 *
 * @param rtspsUrl the same over TLS, for a title of a node that has that port
 */
public record SignedAddressJson(String url, @Nullable String rtspsUrl, String expiresAt) {

  /** At the host by which a request has reached the node. The signature holds for any other. */
  public static SignedAddressJson of(SignedAddress address, URI requested) {
    String expiry = address.expiry().toString();
    String authority = requested.getRawAuthority();
    if (address.web()) {
      return new SignedAddressJson(
          requested.getScheme() + "://" + authority + address.path(), null, expiry);
    }
    String host = authority.replaceFirst(":\\d+$", "");
    return new SignedAddressJson(
        url("rtsp", host, address).orElseThrow(), url("rtsps", host, address).orElse(null), expiry);
  }

  private static Optional<String> url(String scheme, String host, SignedAddress address) {
    return ConfigProvider.getConfig()
        .getOptionalValue("lamina." + scheme + ".port", String.class)
        .map(port -> scheme + "://" + host + ":" + port + address.path());
  }
}
