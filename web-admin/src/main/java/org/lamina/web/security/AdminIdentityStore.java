package org.lamina.web.security;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.security.enterprise.credential.Credential;
import jakarta.security.enterprise.credential.UsernamePasswordCredential;
import jakarta.security.enterprise.identitystore.CredentialValidationResult;
import jakarta.security.enterprise.identitystore.IdentityStore;
import jakarta.servlet.ServletContext;
import java.util.Optional;
import java.util.Set;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.lamina.node.user.AdminPassword;
import org.lamina.node.user.BuiltInAdmin;
import org.lamina.node.user.LocalUser;
import org.lamina.node.user.Role;

/** The user {@code admin}. Until a setting has given it a password, it cannot log in. */
@ApplicationScoped
public class AdminIdentityStore implements IdentityStore {
  @EJB private BuiltInAdmin admin;
  @Inject private Passwords passwords;

  /** The stored hash of LAMINA_ADMIN_PASSWORD. While it is in force, a login needs no slow hash. */
  private volatile @Nullable String hashOfSetting;

  void start(@Observes @Initialized(ApplicationScoped.class) ServletContext application) {
    AdminSettings settings = AdminSettings.read();
    AdminPassword stored;
    Optional<AdminPassword> next;
    // Another member of the group may be doing the same.
    do {
      stored = admin.password().orElse(null);
      next = settings.change(stored, passwords::hashUnchecked, passwords::verify);
    } while (next.isPresent() && !admin.replace(stored, next.get()));
    AdminPassword now = next.orElse(stored);
    if (now != null && !settings.given().isEmpty()) {
      hashOfSetting = now.settingHash();
      if (!now.hash().equals(now.settingHash())) {
        Logger.getLogger(AdminIdentityStore.class.getName())
            .warning(
                "LAMINA_ADMIN_PASSWORD no longer holds: admin has changed its password since."
                    + " Another value would replace the password");
      }
    }
  }

  @Override
  public CredentialValidationResult validate(Credential credential) {
    if (!(credential instanceof UsernamePasswordCredential given)
        || !given.getCaller().equals(LocalUser.BUILT_IN)) {
      return CredentialValidationResult.NOT_VALIDATED_RESULT;
    }
    return admin
        .password()
        .map(AdminPassword::hash)
        .filter(hash -> verify(given.getPasswordAsString(), hash))
        .map(hash -> UserSource.BUILT_IN.validResult(LocalUser.BUILT_IN, Set.of(Role.ADMIN), hash))
        .orElse(CredentialValidationResult.INVALID_RESULT);
  }

  private boolean verify(String password, String hash) {
    return hash.equals(hashOfSetting)
        ? Secrets.same(AdminSettings.read().given(), password)
        : passwords.verify(password, hash);
  }
}
