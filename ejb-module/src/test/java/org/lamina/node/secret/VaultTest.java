package org.lamina.node.secret;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.lamina.node.secret.Secret.ORIGIN_PASSWORD;
import static org.lamina.node.secret.Secret.PEER_SECRET;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VaultTest {
  private static final String KEY = "0123456789abcdef0123456789abcdef";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"", "pä55 wörd 🔑", "v1:AAAA"})
  void aSecretComesBackAndNeverLooksTheSameTwice(String secret) throws IOException {
    String stored = vault(KEY).seal(ORIGIN_PASSWORD, "a", secret);
    assertThat(vault(KEY + "\r\n").open(ORIGIN_PASSWORD, "a", stored)).isEqualTo(secret);
    assertThat(vault(KEY).seal(ORIGIN_PASSWORD, "a", secret)).isNotEqualTo(stored);
  }

  /** Made by another implementation of AES-GCM. */
  @Test
  void theStoredFormStaysReadable() throws IOException {
    assertThat(
            vault(KEY)
                .open(ORIGIN_PASSWORD, "a", "v1:AAECAwQFBgcICQoLdf5fOUriYMMJ22rEiW9WrZq8vhc="))
        .isEqualTo("pa55");
  }

  @Test
  void itOpensOnlyUnchangedAndInItsOwnPlace() throws IOException {
    Vault vault = vault(KEY);
    String stored = vault.seal(ORIGIN_PASSWORD, "a", "pa55");
    assertThat(vault.tryOpen(ORIGIN_PASSWORD, "b", stored)).isEmpty();
    assertThat(vault.tryOpen(PEER_SECRET, "a", stored)).isEmpty();
    for (String damaged : new String[] {stored.substring(0, 43), "v1:", "v1:!", "pa55"}) {
      assertThat(vault.tryOpen(ORIGIN_PASSWORD, "a", damaged)).isEmpty();
    }
  }

  @Test
  void aMissingOrShortKeyIsNamed() {
    assertThatIllegalStateException()
        .isThrownBy(() -> Vault.read(folder.resolve("gone")))
        .withMessageContaining("gone is missing");
    assertThatIllegalStateException()
        .isThrownBy(() -> vault("hunter2"))
        .withMessageContaining("at least 32")
        .withMessageNotContaining("hunter2");
  }

  private Vault vault(String key) throws IOException {
    return Vault.read(Files.writeString(folder.resolve("key"), key));
  }
}
