package org.lamina.node.web.fetch;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import javax.net.ssl.SSLContext;
import org.apache.hc.core5.ssl.SSLContexts;

/** Whose certificates an https origin may show. */
public final class Trust {
  private Trust() {}

  /**
   * Those of the trust store that the administrator named, or else of the Java runtime's. Never
   * those of the store that Payara comes with, which trusts keys that are in every copy of Payara.
   */
  public static SSLContext context() throws IOException {
    String named = System.getProperty("javax.net.ssl.trustStore", "");
    String domain = System.getProperty("com.sun.aas.instanceRoot");
    boolean stock = named.isEmpty() || (domain != null && Path.of(named).startsWith(domain));
    Path store =
        stock ? Path.of(System.getProperty("java.home"), "lib/security/cacerts") : Path.of(named);
    String password =
        stock ? "changeit" : System.getProperty("javax.net.ssl.trustStorePassword", "changeit");
    try {
      return SSLContexts.custom().loadTrustMaterial(store.toFile(), password.toCharArray()).build();
    } catch (GeneralSecurityException | IOException e) {
      throw new IOException("cannot read the trust store " + store + ": " + e.getMessage(), e);
    }
  }
}
