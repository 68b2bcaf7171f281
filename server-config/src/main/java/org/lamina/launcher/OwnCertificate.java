package org.lamina.launcher;

import java.io.IOException;
import java.io.StringWriter;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.spec.ECGenParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.stream.Stream;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemWriter;

/**
 * The self-signed certificate of a node that was given none. It is kept in the home, so that a
 * client which has accepted it once goes on doing so.
 */
record OwnCertificate(Path home) {
  /** The longest validity that Apple's systems accept. */
  private static final int DAYS = 825;

  private static final Duration RENEWAL = Duration.ofDays(30);

  /** The HTTPS settings that use this certificate on a port. Its files may not exist yet. */
  Https at(int port) {
    return new Https(
        port, home.resolve("secrets/own-certificate.pem"), home.resolve("secrets/own-key.pem"));
  }

  boolean isUsedBy(Https https) {
    return https.equals(at(https.port()));
  }

  /** Makes it if it is missing or about to expire, and tells whether it did. */
  boolean provide(Instant now) throws Failure, IOException {
    Https files = at(0);
    if (Files.exists(files.certificate())
        && Files.exists(files.key())
        && SiteCertificate.read(files).expiry().isAfter(now.plus(RENEWAL))) {
      return false;
    }
    Disk.privateFolder(home.resolve("secrets"));
    try {
      var generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(new ECGenParameterSpec("secp256r1"));
      KeyPair keys = generator.generateKeyPair();
      // With the certificate written last, a start that is killed leaves no pair that differs.
      Files.deleteIfExists(files.certificate());
      Disk.write(files.key(), pem("PRIVATE KEY", keys.getPrivate().getEncoded()));
      Disk.write(files.certificate(), pem("CERTIFICATE", certify(keys)));
      return true;
    } catch (GeneralSecurityException | OperatorCreationException e) {
      throw new Failure("cannot make a certificate", e);
    }
  }

  private static byte[] certify(KeyPair keys) throws IOException, OperatorCreationException {
    var name = new X500Name("CN=Lamina " + Home.newSecret().substring(0, 8));
    // It holds from yesterday, for clients whose clocks are behind.
    Instant from = Instant.now().minus(Duration.ofDays(1));
    return new JcaX509v3CertificateBuilder(
            name,
            BigInteger.valueOf(from.toEpochMilli()),
            Date.from(from),
            Date.from(from.plus(Duration.ofDays(DAYS))),
            name,
            keys.getPublic())
        .addExtension(Extension.subjectAlternativeName, false, names())
        .addExtension(
            Extension.extendedKeyUsage, false, new ExtendedKeyUsage(KeyPurposeId.id_kp_serverAuth))
        .build(new JcaContentSignerBuilder("SHA256withECDSA").build(keys.getPrivate()))
        .getEncoded();
  }

  /** This machine's host name and its present addresses. */
  private static GeneralNames names() throws IOException {
    Stream<GeneralName> hosts =
        Stream.of(hostName(), "localhost")
            .filter(host -> host.matches("[A-Za-z0-9][A-Za-z0-9-]*(\\.[A-Za-z0-9][A-Za-z0-9-]*)*"))
            .map(host -> new GeneralName(GeneralName.dNSName, host));
    Stream<GeneralName> addresses =
        Stream.concat(
                Stream.of(InetAddress.getAllByName(Ports.LOOPBACK)),
                NetworkInterface.networkInterfaces().flatMap(NetworkInterface::inetAddresses))
            .filter(address -> !address.isLinkLocalAddress())
            .map(address -> new DEROctetString(address.getAddress()))
            .map(address -> new GeneralName(GeneralName.iPAddress, address));
    return new GeneralNames(Stream.concat(hosts, addresses).distinct().toArray(GeneralName[]::new));
  }

  private static String hostName() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException nameLeadsNowhere) {
      return "localhost";
    }
  }

  private static String pem(String label, byte[] content) throws IOException {
    var text = new StringWriter();
    try (var pem = new PemWriter(text)) {
      pem.writeObject(new PemObject(label, content));
    }
    return text.toString();
  }
}
