package org.lamina.launcher;

import java.io.IOException;
import java.nio.file.Files;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The console's password. A generated one is shown by the first start that succeeds. */
final class AdminPassword {
  private static final String NAME = "admin-password";

  /** An empty file that stands beside a password until that has been shown. */
  private static final String UNSHOWN = "admin-password.unshown";

  private final Home home;
  private final @Nullable String given;

  AdminPassword(Home home, @Nullable String given) {
    this.home = home;
    this.given = given;
  }

  String value() throws IOException {
    if (given != null) {
      return given;
    }
    if (!Files.exists(home.secretFile(NAME))) {
      Files.writeString(home.secretFile(UNSHOWN), "");
    }
    return home.secret(NAME);
  }

  void showOnce(Consumer<String> screen) throws IOException {
    if (given == null && Files.exists(home.secretFile(UNSHOWN))) {
      screen.accept(value());
      Files.delete(home.secretFile(UNSHOWN));
    }
  }
}
