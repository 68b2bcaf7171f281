package org.lamina.adapter.api;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.Collection;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Whose certificates a server that the node dials may show. */
public final class TrustedIssuers {
  private TrustedIssuers() {}

  /**
   * Those of the trust store that the administrator named, or else of the Java runtime's. Never
   * those of the store that Payara comes with, which trusts keys that are in every copy of Payara.
   *
   * @param more a PEM file of further certificates
   */
  public static SSLContext context(@Nullable Path more) throws IOException {
    String named = System.getProperty("javax.net.ssl.trustStore", "");
    String domain = System.getProperty("com.sun.aas.instanceRoot");
    boolean stock = named.isEmpty() || (domain != null && Path.of(named).startsWith(domain));
    Path file =
        stock ? Path.of(System.getProperty("java.home"), "lib/security/cacerts") : Path.of(named);
    String password =
        stock ? "changeit" : System.getProperty("javax.net.ssl.trustStorePassword", "changeit");
    Collection<? extends Certificate> own = more == null ? List.of() : read(more);
    try {
      KeyStore store = KeyStore.getInstance(file.toFile(), password.toCharArray());
      for (Certificate certificate : own) {
        store.setCertificateEntry("lamina-" + store.size(), certificate);
      }
      var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(store);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context;
    } catch (GeneralSecurityException | IOException | IllegalArgumentException e) {
      throw new IOException("cannot read the trust store " + file + ": " + e.getMessage(), e);
    }
  }

  private static Collection<? extends Certificate> read(Path pem) throws IOException {
    String problem = "LAMINA_TLS_TRUST must be a readable PEM file of certificates, unlike " + pem;
    Collection<? extends Certificate> all;
    try (InputStream in = Files.newInputStream(pem)) {
      all = CertificateFactory.getInstance("X.509").generateCertificates(in);
    } catch (CertificateException | IOException e) {
      throw new IOException(problem, e);
    }
    if (all.isEmpty()) {
      throw new IOException(problem);
    }
    return all;
  }
}
