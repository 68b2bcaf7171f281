package org.lamina.launcher;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.openssl.PEMException;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;
import org.bouncycastle.util.io.pem.PemObject;

/** The site's certificate, its issuers and its key, known to belong together. */
final class SiteCertificate {
  static final String ALIAS = "site";

  /** For each kind of key, a signature that it can make. */
  private static final Map<String, String> SIGNATURES =
      Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA", "EdDSA", "EdDSA");

  /** The tag of a dNSName: RFC 5280, 4.2.1.6. */
  private static final int DNS_NAME = 2;

  private static final String CONVERT = "; `openssl pkey -in OLD -out NEW` makes the form needed";

  private final List<X509Certificate> chain;
  private final PrivateKey key;

  private SiteCertificate(List<X509Certificate> chain, PrivateKey key) {
    this.chain = chain;
    this.key = key;
  }

  static SiteCertificate read(Https https) throws Failure {
    var certificates = new PemFile(Https.CERTIFICATE, https.certificate());
    List<X509Certificate> chain = chain(certificates);
    PublicKey shown = chain.get(0).getPublicKey();
    String signature = SIGNATURES.get(shown.getAlgorithm());
    if (signature == null) {
      throw certificates.fault(
          "is for a key of the kind " + shown.getAlgorithm() + "; HTTPS takes RSA, EC or EdDSA");
    }
    var keyFile = new PemFile(Https.KEY, https.key());
    PrivateKey key = key(keyFile);
    if (!match(key, shown, signature)) {
      throw keyFile.fault(
          "does not match the first certificate of %s, which is for %s"
              .formatted(https.certificate(), chain.get(0).getSubjectX500Principal()));
    }
    return new SiteCertificate(chain, key);
  }

  /**
   * Why clients will refuse the certificate at this time. It is no reason for the node not to
   * start.
   */
  Optional<String> warning(Instant now) {
    Instant from = chain.get(0).getNotBefore().toInstant();
    Instant until = expiry();
    if (now.isAfter(until)) {
      return Optional.of(Https.CERTIFICATE + " expired at " + until);
    }
    return now.isBefore(from)
        ? Optional.of(Https.CERTIFICATE + " is not valid before " + from)
        : Optional.empty();
  }

  Instant expiry() {
    return chain.get(0).getNotAfter().toInstant();
  }

  /** Its SHA-256, as browsers and openssl show it. */
  String fingerprint() throws IOException {
    try {
      return HexFormat.ofDelimiter(":")
          .withUpperCase()
          .formatHex(DigestUtils.sha256(chain.get(0).getEncoded()));
    } catch (CertificateException e) {
      throw new IOException("cannot encode the certificate: " + e, e);
    }
  }

  /** A host name that it is for; clients would refuse it at a bare address. */
  Optional<String> hostName() {
    try {
      Collection<List<?>> names = chain.get(0).getSubjectAlternativeNames();
      return Stream.ofNullable(names)
          .flatMap(Collection::stream)
          .filter(name -> name.get(0).equals(DNS_NAME))
          .map(name -> String.valueOf(name.get(1)))
          .filter(name -> name.matches("[A-Za-z0-9._-]+"))
          .findFirst();
    } catch (CertificateException e) {
      return Optional.empty();
    }
  }

  /** In PKCS#12, as the entry {@link #ALIAS}. */
  byte[] keyStore(String password) throws IOException {
    try {
      var store = KeyStore.getInstance("PKCS12");
      store.load(null, null);
      store.setKeyEntry(ALIAS, key, password.toCharArray(), chain.toArray(X509Certificate[]::new));
      var bytes = new ByteArrayOutputStream();
      store.store(bytes, password.toCharArray());
      return bytes.toByteArray();
    } catch (GeneralSecurityException e) {
      throw new IOException("cannot make a key store of " + Https.CERTIFICATE + ": " + e, e);
    }
  }

  private static List<X509Certificate> chain(PemFile file) throws Failure {
    List<X509Certificate> chain = new ArrayList<>();
    for (PemObject block : file.blocks("CERTIFICATE")) {
      X509Certificate next;
      try {
        next =
            (X509Certificate)
                CertificateFactory.getInstance("X.509")
                    .generateCertificate(new ByteArrayInputStream(block.getContent()));
      } catch (CertificateException e) {
        throw file.fault("has a damaged certificate: " + e.getMessage());
      }
      if (chain.contains(next)) {
        // As when a certificate is joined to a file that has it already.
        continue;
      }
      if (!chain.isEmpty()) {
        var issuer = chain.get(chain.size() - 1).getIssuerX500Principal();
        if (!issuer.equals(next.getSubjectX500Principal())) {
          throw file.fault(
              "must hold the site's certificate and then each one's issuer, but has %s in place of %s"
                  .formatted(next.getSubjectX500Principal(), issuer));
        }
      }
      chain.add(next);
    }
    if (chain.isEmpty()) {
      throw file.fault("holds no certificate in PEM (BEGIN CERTIFICATE)");
    }
    return chain;
  }

  private static PrivateKey key(PemFile file) throws Failure {
    boolean encrypted =
        Stream.of("RSA PRIVATE KEY", "EC PRIVATE KEY")
            .flatMap(label -> file.blocks(label).stream())
            .anyMatch(block -> !block.getHeaders().isEmpty());
    if (encrypted || !file.blocks("ENCRYPTED PRIVATE KEY").isEmpty()) {
      throw file.fault("is encrypted" + CONVERT);
    }
    if (!file.blocks("RSA PRIVATE KEY").isEmpty()) {
      throw file.fault("is a PKCS#1 key, not PKCS#8" + CONVERT);
    }
    if (!file.blocks("EC PRIVATE KEY").isEmpty()) {
      throw file.fault("is a SEC 1 key, not PKCS#8" + CONVERT);
    }
    List<PemObject> blocks = file.blocks("PRIVATE KEY");
    if (blocks.isEmpty()) {
      throw file.fault("holds no private key in PEM (BEGIN PRIVATE KEY)");
    }
    try {
      return new JcaPEMKeyConverter()
          .getPrivateKey(PrivateKeyInfo.getInstance(blocks.get(0).getContent()));
    } catch (PEMException | IllegalArgumentException | IllegalStateException e) {
      throw file.fault("is damaged, or is no RSA, EC or EdDSA key");
    }
  }

  private static boolean match(PrivateKey key, PublicKey shown, String algorithm) throws Failure {
    if (!key.getAlgorithm().equals(shown.getAlgorithm())) {
      return false;
    }
    Signature signature;
    byte[] signed;
    try {
      signature = Signature.getInstance(algorithm);
      signature.initSign(key);
      signature.update(shown.getEncoded());
      signed = signature.sign();
    } catch (GeneralSecurityException e) {
      throw new Failure(Https.KEY + ": Java cannot sign with this key", e);
    }
    try {
      signature.initVerify(shown);
      signature.update(shown.getEncoded());
      return signature.verify(signed);
    } catch (GeneralSecurityException otherSize) {
      return false;
    }
  }
}
