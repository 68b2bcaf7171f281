package org.lamina.web.security;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.security.enterprise.credential.Credential;
import jakarta.security.enterprise.credential.UsernamePasswordCredential;
import jakarta.security.enterprise.identitystore.CredentialValidationResult;
import jakarta.security.enterprise.identitystore.IdentityStore;
import java.util.Set;
import org.lamina.node.user.LocalUser;
import org.lamina.node.user.Role;

/** The user {@code admin}, whose password is a setting. Without one, it cannot log in. */
@ApplicationScoped
public class AdminIdentityStore implements IdentityStore {
  @Override
  public CredentialValidationResult validate(Credential credential) {
    if (!(credential instanceof UsernamePasswordCredential given)
        || !given.getCaller().equals(LocalUser.BUILT_IN)) {
      return CredentialValidationResult.NOT_VALIDATED_RESULT;
    }
    String password = password();
    return !password.isEmpty() && Secrets.same(password, given.getPasswordAsString())
        ? Source.BUILT_IN.vouchFor(LocalUser.BUILT_IN, Set.of(Role.ADMIN), stamp())
        : CredentialValidationResult.INVALID_RESULT;
  }

  static String stamp() {
    return Secrets.fingerprint(password());
  }

  private static String password() {
    return Secrets.setting("lamina.admin.password");
  }
}
