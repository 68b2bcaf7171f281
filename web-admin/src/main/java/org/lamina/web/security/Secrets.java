package org.lamina.web.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.eclipse.microprofile.config.ConfigProvider;
import org.lamina.node.secret.Vault;

/** Reads, digests and compares secret text. */
final class Secrets {
  private static final String KEY = Vault.newKey();

  private Secrets() {}

  /** Empty if it is not set. Raw, because a password may look like a property expression. */
  static String setting(String name) {
    String value = ConfigProvider.getConfig().getConfigValue(name).getRawValue();
    return value == null ? "" : value;
  }

  /** A digest under a key that ends with this process. */
  static String fingerprint(String secret) {
    return Vault.mac(KEY, secret);
  }

  /** SHA-256, in hex: only for a secret that is too random to be guessed. */
  static String digest(String secret) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(secret.getBytes(UTF_8)));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Compares digests, so that the time tells neither the length nor a matching prefix. */
  static boolean same(String expected, String given) {
    return MessageDigest.isEqual(
        fingerprint(expected).getBytes(UTF_8), fingerprint(given).getBytes(UTF_8));
  }
}
