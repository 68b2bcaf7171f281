package org.lamina.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** On files as OpenSSL makes them. */
class SiteCertificateTest {
  private static final String EC = "ec -pkeyopt ec_paramgen_curve:P-256";

  @TempDir static Path folder;

  @BeforeAll
  static void makeFiles() throws Exception {
    certify("issuer", EC);
    certify(
        "site",
        EC
            + " -CA issuer.pem -CAkey issuer.key"
            + " -addext subjectAltName=DNS:*.example.org,IP:127.0.0.1,DNS:video.example.org");
    certify("rsa", "rsa:2048");
    certify("short", "rsa:1024");
    certify("edwards", "ed25519");
    openssl("pkey -in rsa.key -traditional -out pkcs1.key");
    openssl("pkey -in site.key -traditional -out sec1.key");
    openssl("pkey -in site.key -aes128 -passout pass:word -out encrypted.key");
    openssl("pkey -in rsa.key -traditional -aes128 -passout pass:word -out old-encrypted.key");
    openssl("x509 -in site.pem -outform DER -out site.der");
    write("chain.pem", text("site.pem") + text("site.pem") + text("issuer.pem"));
    write("reversed.pem", text("issuer.pem") + text("site.pem"));
    write("both.pem", ("A remark\n" + text("site.key") + text("site.pem")).replace("\n", "\r\n"));
    write("marked.pem", "\ufeff" + text("site.pem"));
    write("joined.pem", text("site.pem").strip() + text("issuer.pem"));
    write("indented.pem", text("chain.pem").indent(4));
    write("one-line.pem", text("chain.pem").replace('\n', ' '));
    write("cut.pem", text("site.pem") + text("issuer.pem").substring(0, 200));
    write("garbled.pem", text("site.pem").replaceFirst("\nMII", "\nAAA"));
    write("garbled.key", text("site.key").replaceFirst("\nMI", "\nAA"));
    write("starred.key", text("site.key").replaceFirst("\nMI", "\n**"));
    Files.createDirectory(folder.resolve("folder"));
  }

  @ParameterizedTest
  @CsvSource({
    "absent.pem, site.key, CERTIFICATE, absent.pem does not exist",
    "site.pem, absent.key, KEY, absent.key does not exist",
    "site.pem, folder, KEY, cannot read",
    "site.der, site.key, CERTIFICATE, holds no certificate in PEM",
    "site.key, site.pem, CERTIFICATE, holds no certificate in PEM",
    "cut.pem, site.key, CERTIFICATE, is cut short",
    "garbled.pem, site.key, CERTIFICATE, has a damaged certificate",
    "reversed.pem, site.key, CERTIFICATE, has CN=site in place of CN=issuer",
    "site.pem, site.pem, KEY, holds no private key",
    "site.pem, garbled.key, KEY, is damaged",
    "site.pem, starred.key, KEY, is not Base64",
    "site.pem, issuer.key, KEY, does not match the first certificate",
    "site.pem, rsa.key, KEY, does not match the first certificate",
    "rsa.pem, short.key, KEY, does not match the first certificate",
    "rsa.pem, pkcs1.key, KEY, is a PKCS#1 key",
    "site.pem, sec1.key, KEY, is a SEC 1 key",
    "site.pem, encrypted.key, KEY, is encrypted",
    "rsa.pem, old-encrypted.key, KEY, is encrypted"
  })
  void aBadFileIsNamedWithItsCause(String certificate, String key, String setting, String cause) {
    assertThatThrownBy(() -> read(certificate, key))
        .isInstanceOf(Failure.class)
        .hasMessageStartingWith("LAMINA_TLS_" + setting + ": ")
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"chain.pem", "joined.pem", "indented.pem", "one-line.pem"})
  void theKeyStoreHasTheChainOnce(String file) throws Exception {
    assertThat(subjects(read(file, "site.key"))).containsExactly("CN=site", "CN=issuer");
  }

  @ParameterizedTest
  @ValueSource(strings = {"rsa", "edwards"})
  void otherKindsOfKeyAreTaken(String name) throws Exception {
    assertThat(subjects(read(name + ".pem", name + ".key"))).containsExactly("CN=" + name);
  }

  @Test
  void aByteOrderMarkIsPassedOver() throws Exception {
    assertThat(subjects(read("marked.pem", "site.key"))).containsExactly("CN=site");
  }

  @Test
  void oneFileMayHoldBoth() throws Exception {
    assertThat(subjects(read("both.pem", "both.pem"))).containsExactly("CN=site");
  }

  @Test
  void theHostNameIsNoWildcard() throws Exception {
    assertThat(read("site.pem", "site.key").hostName()).contains("video.example.org");
    assertThat(read("rsa.pem", "rsa.key").hostName()).isEmpty();
  }

  @Test
  void aCertificateOutsideItsTimeIsWarnedOf() throws Exception {
    SiteCertificate site = read("site.pem", "site.key");
    Instant now = Instant.now();

    assertThat(site.warning(now.plus(Duration.ofDays(1)))).isEmpty();
    assertThat(site.warning(now.plus(Duration.ofDays(3))).orElseThrow()).contains("expired at");
    assertThat(site.warning(now.minus(Duration.ofDays(1))).orElseThrow()).contains("not valid");
  }

  private static List<String> subjects(SiteCertificate certificate) throws Exception {
    var store = KeyStore.getInstance("PKCS12");
    store.load(new ByteArrayInputStream(certificate.keyStore("word")), "word".toCharArray());
    return Arrays.stream(store.getCertificateChain(SiteCertificate.ALIAS))
        .map(each -> ((X509Certificate) each).getSubjectX500Principal().getName())
        .toList();
  }

  private static SiteCertificate read(String certificate, String key) throws Failure {
    return SiteCertificate.read(new Https(8443, folder.resolve(certificate), folder.resolve(key)));
  }

  private static void certify(String name, String key) throws Exception {
    openssl(
        "req -x509 -nodes -days 2 -subj /CN=%1$s -keyout %1$s.key -out %1$s.pem -newkey %2$s"
            .formatted(name, key));
  }

  private static void openssl(String arguments) throws Exception {
    Process process =
        new ProcessBuilder(("openssl " + arguments).split(" ", -1))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
  }

  private static String text(String name) throws Exception {
    return Files.readString(folder.resolve(name));
  }

  private static void write(String name, String text) throws Exception {
    Files.writeString(folder.resolve(name), text);
  }
}
