package org.lamina.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OwnCertificateTest {
  @Test
  void itIsMadeOnceAndAgainBeforeItExpires(@TempDir Path home) throws Exception {
    var own = new OwnCertificate(home);
    Https files = own.at(8443);
    Instant now = Instant.now();

    assertThat(own.provide(now)).isTrue();
    SiteCertificate first = SiteCertificate.read(files);
    assertThat(first.warning(now)).isEmpty();
    assertThat(first.hostName()).isPresent();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(files.key())))
        .isEqualTo("rw-------");
    assertThat(home.resolve("secrets").toFile().list()).hasSize(2);

    assertThat(own.provide(now.plus(Duration.ofDays(700)))).isFalse();
    assertThat(SiteCertificate.read(files).fingerprint()).isEqualTo(first.fingerprint());

    assertThat(own.provide(first.expiry().minus(Duration.ofDays(1)))).isTrue();
    assertThat(SiteCertificate.read(files).fingerprint()).isNotEqualTo(first.fingerprint());
  }
}
