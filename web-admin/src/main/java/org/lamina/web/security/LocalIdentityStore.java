package org.lamina.web.security;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.security.enterprise.credential.Credential;
import jakarta.security.enterprise.credential.UsernamePasswordCredential;
import jakarta.security.enterprise.identitystore.CredentialValidationResult;
import jakarta.security.enterprise.identitystore.IdentityStore;
import java.util.Set;
import org.lamina.node.user.LocalUsers;

/** The users in the node's own table. */
@ApplicationScoped
public class LocalIdentityStore implements IdentityStore {
  @EJB private LocalUsers users;
  @Inject private Passwords passwords;

  @Override
  public CredentialValidationResult validate(Credential credential) {
    if (!(credential instanceof UsernamePasswordCredential given)) {
      return CredentialValidationResult.NOT_VALIDATED_RESULT;
    }
    return users
        .find(given.getCaller())
        .filter(user -> passwords.verify(given.getPasswordAsString(), user.passwordHash()))
        .map(
            user ->
                UserSource.LOCAL.validResult(user.name(), Set.of(user.role()), user.passwordHash()))
        .orElse(CredentialValidationResult.INVALID_RESULT);
  }
}
