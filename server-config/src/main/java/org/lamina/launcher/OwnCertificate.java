package org.lamina.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The self-signed certificate of a node that was given none. It is kept in the home, so that a
 * client which has accepted it once goes on doing so.
 */
record OwnCertificate(Path home) {
  /** The longest that Apple's systems accept. */
  private static final int DAYS = 825;

  private static final Duration RENEWAL = Duration.ofDays(30);

  /** The files, for a port. They may not exist yet. */
  Https at(int port) {
    return new Https(
        port, home.resolve("secrets/own-certificate.pem"), home.resolve("secrets/own-key.pem"));
  }

  boolean isUsedBy(Https https) {
    return https.equals(at(https.port()));
  }

  /** Makes it if it is missing or about to expire, and tells whether it did. */
  boolean provide(Instant now) throws Failure, IOException, InterruptedException {
    Https files = at(0);
    if (Files.exists(files.certificate())
        && Files.exists(files.key())
        && SiteCertificate.read(files).expiry().isAfter(now.plus(RENEWAL))) {
      return false;
    }
    Path folder = Disk.privateFolder(home.resolve("secrets"));
    Path store = folder.resolve("own-certificate.new");
    String password = Home.newSecret();
    try {
      Files.deleteIfExists(store);
      generate(store, password);
      KeyStore made = KeyStore.getInstance(store.toFile(), password.toCharArray());
      // With the certificate written last, a start that is killed leaves no pair that differs.
      Files.deleteIfExists(files.certificate());
      Disk.write(
          files.key(),
          pem(
              "PRIVATE KEY",
              made.getKey(SiteCertificate.ALIAS, password.toCharArray()).getEncoded()));
      Disk.write(
          files.certificate(),
          pem("CERTIFICATE", made.getCertificate(SiteCertificate.ALIAS).getEncoded()));
      return true;
    } catch (GeneralSecurityException e) {
      throw new Failure("cannot make a certificate", e);
    } finally {
      Files.deleteIfExists(store);
    }
  }

  /** Java makes certificates only through its keytool. */
  private static void generate(Path store, String password)
      throws Failure, IOException, InterruptedException {
    var command =
        new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.command().addAll(List.of("-genkeypair", "-alias", SiteCertificate.ALIAS));
    command.command().addAll(List.of("-keyalg", "EC", "-groupname", "secp256r1"));
    // It holds from yesterday, for clients whose clocks are behind.
    command.command().addAll(List.of("-startdate", "-1d", "-validity", Integer.toString(DAYS)));
    command.command().addAll(List.of("-dname", "CN=Lamina " + Home.newSecret().substring(0, 8)));
    command.command().addAll(List.of("-ext", "san=" + names(), "-ext", "eku=serverAuth"));
    command.command().addAll(List.of("-keystore", store.toString(), "-storepass:env", "STORE"));
    command.environment().put("STORE", password);
    Process keytool = command.redirectErrorStream(true).start();
    keytool.getOutputStream().close();
    String said = new String(keytool.getInputStream().readAllBytes(), UTF_8);
    if (keytool.waitFor() != 0) {
      throw new Failure(
          "cannot make a certificate; give one in %s and %s. keytool says: %s"
              .formatted(Https.CERTIFICATE, Https.KEY, said));
    }
  }

  /** This machine's host name and its present addresses, as keytool takes them. */
  private static String names() throws IOException {
    Set<String> names = new LinkedHashSet<>();
    String host = hostName();
    if (host.matches("[A-Za-z0-9][A-Za-z0-9-]*(\\.[A-Za-z0-9][A-Za-z0-9-]*)*")) {
      names.add("dns:" + host);
    }
    names.addAll(List.of("dns:localhost", "ip:" + Ports.LOOPBACK));
    NetworkInterface.networkInterfaces()
        .flatMap(NetworkInterface::inetAddresses)
        .filter(address -> !address.isLinkLocalAddress())
        .forEach(address -> names.add("ip:" + address.getHostAddress().replaceFirst("%.*", "")));
    return String.join(",", names);
  }

  private static String hostName() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException nameLeadsNowhere) {
      return "localhost";
    }
  }

  private static String pem(String label, byte[] content) {
    String lines = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(content);
    return "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n".formatted(label, lines);
  }
}
