package org.lamina.node.secret;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.apache.commons.codec.digest.HmacAlgorithms;
import org.apache.commons.codec.digest.HmacUtils;
import org.eclipse.microprofile.config.ConfigProvider;
import org.jspecify.annotations.Nullable;

/**
 * AES-256-GCM under the key of a file. A sealed value is {@code v1:} and, in Base64, a random nonce
 * and the ciphertext. It opens only as the same kind of secret of the same owner.
 */
public final class Vault {
  private static final String VERSION = "v1:";
  private static final int MIN_KEY_LENGTH = 32;
  private static final int NONCE_BYTES = 12;
  private static final int TAG_BITS = 128;
  private static final SecureRandom RANDOM = new SecureRandom();

  private static @Nullable Vault ofNode;

  private final Path file;
  private final String master;
  private final SecretKeySpec key;

  private Vault(Path file, String master) {
    this.file = file;
    this.master = master;
    key = new SecretKeySpec(HexFormat.of().parseHex(keyFor("secrets")), "AES");
  }

  /** With the key that {@code lamina.secret.key.file} names, which is read once. */
  public static synchronized Vault ofNode() {
    if (ofNode == null) {
      ofNode =
          read(
              ConfigProvider.getConfig()
                  .getOptionalValue("lamina.secret.key.file", String.class)
                  .map(Path::of)
                  .orElseThrow(
                      () ->
                          new IllegalStateException(
                              "lamina.secret.key.file (LAMINA_SECRET_KEY_FILE) must name the file"
                                  + " with the key for stored secrets")));
    }
    return ofNode;
  }

  public static Vault read(Path file) {
    String text;
    try {
      text = Files.readString(file, ISO_8859_1).strip();
    } catch (IOException e) {
      throw new IllegalStateException("the key file " + file + " is missing or unreadable", e);
    }
    if (text.length() < MIN_KEY_LENGTH) {
      throw new IllegalStateException(
          "the key file " + file + " must hold at least " + MIN_KEY_LENGTH + " random characters");
    }
    return new Vault(file, text);
  }

  /** 256 random bits, in hex. */
  public static String newKey() {
    return HexFormat.of().formatHex(random(32));
  }

  /** HMAC-SHA-256, in hex. */
  public static String mac(String key, String text) {
    return new HmacUtils(HmacAlgorithms.HMAC_SHA_256, key).hmacHex(text);
  }

  /** A key for one purpose, the same on all members of a group. */
  public String keyFor(String purpose) {
    return mac(master, purpose);
  }

  public String seal(Secret kind, String owner, String clear) {
    byte[] nonce = random(NONCE_BYTES);
    try {
      byte[] body = cipher(Cipher.ENCRYPT_MODE, nonce, kind, owner).doFinal(clear.getBytes(UTF_8));
      byte[] all = ByteBuffer.allocate(NONCE_BYTES + body.length).put(nonce).put(body).array();
      return VERSION + Base64.getEncoder().encodeToString(all);
    } catch (GeneralSecurityException impossible) {
      throw new IllegalStateException("every Java runtime has AES-GCM", impossible);
    }
  }

  /** Fails, naming the key file and the owner, if the value was not sealed so with this key. */
  public String open(Secret kind, String owner, String stored) {
    return tryOpen(kind, owner, stored)
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "the key in %s does not open %s %s. Put back the key file that belongs to this database, and start again; nothing has been changed"
                        .formatted(file, kind.description, owner)));
  }

  Optional<String> tryOpen(Secret kind, String owner, String stored) {
    if (!stored.startsWith(VERSION)) {
      return Optional.empty();
    }
    try {
      byte[] all = Base64.getDecoder().decode(stored.substring(VERSION.length()));
      if (all.length < NONCE_BYTES + TAG_BITS / Byte.SIZE) {
        return Optional.empty();
      }
      Cipher cipher = cipher(Cipher.DECRYPT_MODE, all, kind, owner);
      return Optional.of(
          new String(cipher.doFinal(all, NONCE_BYTES, all.length - NONCE_BYTES), UTF_8));
    } catch (GeneralSecurityException | IllegalArgumentException otherKeyOrDamaged) {
      return Optional.empty();
    }
  }

  private Cipher cipher(int mode, byte[] nonceFirst, Secret kind, String owner)
      throws GeneralSecurityException {
    Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
    cipher.init(mode, key, new GCMParameterSpec(TAG_BITS, nonceFirst, 0, NONCE_BYTES));
    cipher.updateAAD((kind.name() + " " + owner).getBytes(UTF_8));
    return cipher;
  }

  private static byte[] random(int count) {
    byte[] bytes = new byte[count];
    RANDOM.nextBytes(bytes);
    return bytes;
  }
}
