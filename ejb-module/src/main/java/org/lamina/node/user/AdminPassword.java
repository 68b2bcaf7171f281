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

  /**
   * The password after its user has changed it. The setting's hash is kept, so that a restart does
   * not apply the setting again.
   */
  public AdminPassword changedTo(String newHash) {
    return new AdminPassword(newHash, settingHash, null);
  }

  @Override
  public String toString() {
    return "the password of " + LocalUser.BUILT_IN;
  }
}
