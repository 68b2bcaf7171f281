package org.lamina.web.security;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.lamina.node.user.AdminPassword;

class AdminSettingsTest {
  private AdminPassword stored;

  @Test
  void aGivenPasswordOutlastsItsRunAndTheGeneratedOneNeverReturns() {
    assertThat(start("", "generated")).isEqualTo("generated");
    assertThat(stored.firstDigest()).isEqualTo(Secrets.digest("generated"));

    assertThat(start("given", "")).isEqualTo("given");
    assertThat(start("", "generated")).isEqualTo("given");
    assertThat(stored.firstDigest()).isNull();
  }

  @Test
  void aChangeInTheConsoleOutlastsTheSettingUntilThatHasAnotherValue() {
    start("given", "");
    stored = stored.changedTo("chosen");

    assertThat(start("given", "")).isEqualTo("chosen");
    assertThat(start("", "generated")).isEqualTo("chosen");
    assertThat(start("given", "")).isEqualTo("chosen");
    assertThat(start("another", "")).isEqualTo("another");
  }

  @Test
  void withNoSettingThereIsNoPassword() {
    assertThat(new AdminSettings("", "").change(null, text -> text, String::equals)).isEmpty();
  }

  /** Returns the password that holds afterwards; here each is its own hash. */
  private String start(String given, String first) {
    stored =
        new AdminSettings(given, first).change(stored, text -> text, String::equals).orElse(stored);
    return stored.hash();
  }
}
