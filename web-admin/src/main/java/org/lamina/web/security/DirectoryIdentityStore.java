package org.lamina.web.security;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.event.Observes;
import jakarta.security.enterprise.credential.Credential;
import jakarta.security.enterprise.credential.UsernamePasswordCredential;
import jakarta.security.enterprise.identitystore.CredentialValidationResult;
import jakarta.security.enterprise.identitystore.IdentityStore;
import jakarta.servlet.ServletContext;
import java.util.Optional;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.lamina.node.user.LocalUser;
import org.lamina.node.user.LocalUsers;
import org.lamina.node.user.ldap.Directory;
import org.lamina.node.user.ldap.DirectoryFailure;
import org.lamina.node.user.ldap.DirectorySettings;

/** The users of an LDAP directory. It never sees the password of one of the node's own users. */
@ApplicationScoped
public class DirectoryIdentityStore implements IdentityStore {
  private static final Logger LOG = Logger.getLogger(DirectoryIdentityStore.class.getName());

  @EJB private LocalUsers users;

  private volatile @Nullable Directory directory;

  /** A wrong setting is named at the start, and leaves the node's own users their logins. */
  void start(@Observes @Initialized(ApplicationScoped.class) ServletContext application) {
    try {
      directory().ifPresent(named -> LOG.info("Users may log in through " + named.settings()));
    } catch (DirectoryFailure e) {
      LOG.severe("Nobody can log in through LDAP: " + e.getMessage());
    }
  }

  /**
   * Empty if none is set up.
   *
   * @throws DirectoryFailure if a setting is wrong
   */
  public Optional<Directory> directory() {
    if (directory == null) {
      directory = DirectorySettings.read(Secrets::setting).map(Directory::new).orElse(null);
    }
    return Optional.ofNullable(directory);
  }

  @Override
  public CredentialValidationResult validate(Credential credential) {
    if (!(credential instanceof UsernamePasswordCredential given)
        || given.getCaller().equals(LocalUser.BUILT_IN)
        || users.find(given.getCaller()).isPresent()) {
      return CredentialValidationResult.NOT_VALIDATED_RESULT;
    }
    return directory()
        .flatMap(named -> named.logIn(given.getCaller(), given.getPasswordAsString()))
        .map(
            person ->
                UserSource.DIRECTORY.validResult(given.getCaller(), person.roles(), person.stamp()))
        .orElse(CredentialValidationResult.INVALID_RESULT);
  }
}
