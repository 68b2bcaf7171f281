package org.lamina.launcher;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Map;

/** What a domain needs for HTTPS: a key store, and the parts of domain.xml that use it. */
record HttpsListener(InetAddress address, int port, SiteCertificate certificate) {
  static final Map<String, Object> NONE =
      Map.of("https.name", "", "https.protocol", "", "https.listener", "");

  /** Writes the key store, whose password lasts for one run, and returns the parts. */
  Map<String, Object> install(Path config) throws IOException {
    String password = Home.newSecret();
    Disk.write(config.resolve("site.p12"), certificate.keyStore(password));
    // No HTTP/2: a web object is paced and broken off by its connection, which must be its own.
    // Payara's own TLS class would pass over the key store named here.
    String protocol =
        """
        <protocol name="https-listener" security-enabled="true">
          <http default-virtual-server="server" xpowered-by="false" server-header="false" http2-enabled="false">
            <file-cache enabled="false"/>
          </http>
          <ssl classname="org.glassfish.grizzly.config.ssl.JSSEImplementation" cert-nickname="%s"
               key-store="${com.sun.aas.instanceRoot}/config/site.p12" key-store-type="PKCS12"
               key-store-password="%s" tls12-enabled="true" tls13-enabled="true"/>
        </protocol>
        """
            .formatted(SiteCertificate.ALIAS, password);
    String listener =
        """
        <network-listener name="https-listener" address="%s" port="%s" protocol="https-listener" \
        transport="tcp" thread-pool="http-thread-pool"/>
        """
            .formatted(address.getHostAddress(), port);
    return Map.of(
        "https.name", ",https-listener", "https.protocol", protocol, "https.listener", listener);
  }
}
