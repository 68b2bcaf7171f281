package org.lamina.node.user;

import org.jspecify.annotations.Nullable;

/**
 * The password of the built-in admin, as it is stored.
 *
 * @param settingHash of the last value of the setting that was applied
 * @param firstDigest of the generated password, while that one holds
 */
public record AdminPassword(
    String hash, @Nullable String settingHash, @Nullable String firstDigest) {

  /** Chosen by its user. The setting stays known, so that a restart does not apply it again. */
  public AdminPassword changedTo(String newHash) {
    return new AdminPassword(newHash, settingHash, null);
  }

  @Override
  public String toString() {
    return "the password of " + LocalUser.BUILT_IN;
  }
}
