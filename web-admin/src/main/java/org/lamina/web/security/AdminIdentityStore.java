package org.lamina.web.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.security.enterprise.credential.Credential;
import jakarta.security.enterprise.credential.UsernamePasswordCredential;
import jakarta.security.enterprise.identitystore.CredentialValidationResult;
import jakarta.security.enterprise.identitystore.IdentityStore;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Set;
import org.eclipse.microprofile.config.ConfigProvider;

/** The user {@code admin}, whose password is a setting. Without one, nobody can log in. */
@ApplicationScoped
public class AdminIdentityStore implements IdentityStore {
  private static final String USER = "admin";
  private static final String ROLE = "admin";

  @Override
  public CredentialValidationResult validate(Credential credential) {
    if (!(credential instanceof UsernamePasswordCredential given)) {
      return CredentialValidationResult.NOT_VALIDATED_RESULT;
    }
    // Raw, because a password may look like a property expression.
    String password =
        ConfigProvider.getConfig().getConfigValue("lamina.admin.password").getRawValue();
    if (password == null || password.isEmpty()) {
      return CredentialValidationResult.INVALID_RESULT;
    }
    boolean rightUser = same(USER, given.getCaller());
    boolean rightPassword = same(password, given.getPasswordAsString());
    return rightUser && rightPassword
        ? new CredentialValidationResult(USER, Set.of(ROLE))
        : CredentialValidationResult.INVALID_RESULT;
  }

  /** Compares digests, so that the time tells neither the length nor a matching prefix. */
  private static boolean same(String expected, String given) {
    try {
      MessageDigest sha = MessageDigest.getInstance("SHA-256");
      return MessageDigest.isEqual(
          sha.digest(expected.getBytes(UTF_8)), sha.digest(given.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
