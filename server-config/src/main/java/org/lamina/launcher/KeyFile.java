package org.lamina.launcher;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/** The file with the key that encrypts the secrets in the database. */
final class KeyFile {
  static final String VARIABLE = "LAMINA_SECRET_KEY_FILE";

  private KeyFile() {}

  /**
   * The one that the administrator names, or else the home's, which is made if it is missing.
   *
   * @param groupSecret of a group on several machines, whose homes all make the same key from it
   */
  static Path of(Home home, @Nullable String groupSecret) throws IOException {
    String named = System.getenv().getOrDefault(VARIABLE, "");
    if (!named.isEmpty()) {
      return Path.of(named).toAbsolutePath();
    }
    Path file = home.secretFile("secret-key");
    if (!Files.exists(file)) {
      String key =
          groupSecret == null
              ? Home.newSecret() + Home.newSecret()
              : DigestUtils.sha256Hex("secret key " + groupSecret);
      Disk.write(file, key + "\n");
    }
    return file;
  }
}
