package org.lamina.launcher;

import java.io.IOException;
import java.nio.file.Files;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The console's password. A generated one is shown by the first start that succeeds. */
final class AdminPassword {
  private static final String SHOWN = "admin-password";
  private static final String UNSHOWN = "admin-password.unshown";

  private final Home home;
  private final @Nullable String given;

  AdminPassword(Home home, @Nullable String given) {
    this.home = home;
    this.given = given;
  }

  String value() throws IOException {
    return given != null ? given : home.secret(isShown() ? SHOWN : UNSHOWN);
  }

  void showOnce(Consumer<String> screen) throws IOException {
    if (given == null && !isShown()) {
      screen.accept(value());
      Disk.rename(home.secretFile(UNSHOWN), home.secretFile(SHOWN));
    }
  }

  private boolean isShown() {
    return Files.exists(home.secretFile(SHOWN));
  }
}
