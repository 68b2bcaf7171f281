package org.lamina.node.user.ldap;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import javax.net.SocketFactory;
import javax.net.ssl.SSLContext;
import org.apache.hc.core5.ssl.SSLContexts;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.TrustedIssuers;

/** The sockets for ldaps. */
final class TlsSockets {
  private TlsSockets() {}

  /** Trusts the certificates in a PEM file, or else those of the trust store. */
  static SocketFactory trusting(@Nullable Path caFile) {
    try {
      return (caFile == null ? TrustedIssuers.context(null) : context(caFile)).getSocketFactory();
    } catch (IOException | GeneralSecurityException e) {
      throw new DirectoryFailure(
          "The certificates to trust cannot be read; see LAMINA_LDAP_CA_FILE (" + e + ")");
    }
  }

  private static SSLContext context(Path caFile) throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    try (InputStream pem = Files.newInputStream(caFile)) {
      for (Certificate one : CertificateFactory.getInstance("X.509").generateCertificates(pem)) {
        store.setCertificateEntry("ca" + store.size(), one);
      }
    }
    if (store.size() == 0) {
      throw new IOException(caFile + " holds no certificate");
    }
    return SSLContexts.custom().loadTrustMaterial(store, null).build();
  }
}
