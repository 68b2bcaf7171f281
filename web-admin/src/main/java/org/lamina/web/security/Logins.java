package org.lamina.web.security;

import static java.util.stream.Collectors.toUnmodifiableSet;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.security.enterprise.credential.UsernamePasswordCredential;
import jakarta.security.enterprise.identitystore.CredentialValidationResult;
import jakarta.security.enterprise.identitystore.IdentityStoreHandler;
import jakarta.servlet.http.HttpServletRequest;
import java.text.Normalizer;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.lamina.node.user.BuiltInAdmin;
import org.lamina.node.user.LocalUser;
import org.lamina.node.user.LocalUsers;
import org.lamina.node.user.Role;
import org.lamina.node.user.ldap.DirectoryFailure;

/** Checks passwords, under the throttle, and tells whether an earlier login still holds. */
@ApplicationScoped
public class Logins {
  private static final Logger LOG = Logger.getLogger(Logins.class.getName());
  private static final int LONGEST_NAME = 256;

  @Inject private IdentityStoreHandler identities;
  @Inject private DirectoryIdentityStore ldap;
  @Inject private Passwords passwords;
  @Inject private Denials denials;
  @EJB private LocalUsers users;
  @EJB private BuiltInAdmin admin;

  private final LoginThrottle throttle = new LoginThrottle(System::nanoTime);

  /**
   * Striped by user and address, so that parallel guesses are each counted before the next is
   * tried, and parallel right logins pay for one hash.
   */
  private final List<Object> locks = Stream.generate(Object::new).limit(1024).toList();

  /** By name, so that HTTP Basic does not pay for a hash or a bind with each request. */
  private final Cache<String, RememberedLogin> remembered =
      Caffeine.newBuilder().maximumSize(1000).executor(Runnable::run).build();

  private record RememberedLogin(String fingerprint, Caller caller) {}

  /** Every refusal is recorded. */
  Caller check(UsernamePasswordCredential given, HttpServletRequest request) throws LoginRefused {
    String name = canonical(given.getCaller());
    String address = request.getRemoteAddr();
    try {
      int lock = Math.floorMod(LoginThrottle.pair(name, address).hashCode(), locks.size());
      synchronized (locks.get(lock)) {
        return attempt(name, given.getPasswordAsString(), address);
      }
    } catch (LoginRefused refused) {
      denials.login(name, request, refused);
      throw refused;
    }
  }

  /** The caller with today's roles; empty if the user is gone or has another password. */
  Optional<Caller> renew(Caller caller) throws LoginRefused {
    Optional<LocalUser> local = users.find(caller.name());
    Optional<Caller> now =
        switch (caller.source()) {
          case BUILT_IN ->
              admin.password().map(stored -> caller.with(caller.roles(), stored.hash()));
          case LOCAL -> local.map(user -> caller.with(Set.of(user.role()), user.passwordHash()));
          case DIRECTORY -> local.isPresent() ? Optional.empty() : inDirectory(caller);
        };
    return now.filter(same -> same.stamp().equals(caller.stamp()) && !same.roles().isEmpty());
  }

  /** A directory takes all these spellings for one name, so the throttle and the audit must. */
  static String canonical(String name) {
    String cut = name.substring(0, Math.min(name.length(), LONGEST_NAME));
    return Normalizer.normalize(cut, Normalizer.Form.NFKC)
        .replaceAll("[\\p{Cc}\\p{Cf}\\p{Cs}]", "\uFFFD")
        .replaceAll("\\p{Z}+", " ")
        .strip()
        .toLowerCase(Locale.ROOT);
  }

  private Caller attempt(String name, String password, String address) throws LoginRefused {
    long wait = throttle.secondsToWait(name, address);
    if (wait > 0) {
      throw LoginRefused.throttled(wait);
    }
    String fingerprint = Secrets.fingerprint(name + "\n" + password);
    Optional<Caller> known =
        Optional.ofNullable(remembered.getIfPresent(name))
            .filter(login -> Secrets.same(login.fingerprint(), fingerprint))
            .map(RememberedLogin::caller)
            .filter(caller -> !needsRecheck(caller));
    Optional<Caller> renewed = known.isPresent() ? renew(known.get()) : known;
    if (renewed.isPresent()) {
      return renewed.get();
    }
    try {
      Caller caller = validate(name, password);
      remembered.put(name, new RememberedLogin(fingerprint, caller));
      return caller;
    } catch (LoginRefused refused) {
      throttle.failed(name, address);
      throw refused;
    } catch (DirectoryFailure failure) {
      if (Optional.ofNullable(remembered.getIfPresent(name))
          .filter(login -> !needsRecheck(login.caller()))
          .isPresent()) {
        throttle.failed(name, address); // The remembered password has just been guessed at.
      }
      throw down(failure);
    }
  }

  private Caller validate(String name, String password) throws LoginRefused {
    CredentialValidationResult result =
        identities.validate(new UsernamePasswordCredential(name, password));
    if (result.getStatus() != CredentialValidationResult.Status.VALID) {
      if (!name.equals(LocalUser.BUILT_IN) && users.find(name).isEmpty()) {
        passwords.pretendToVerify();
      }
      throw LoginRefused.wrong();
    }
    if (result.getCallerGroups().isEmpty()) {
      throw LoginRefused.withoutRole();
    }
    return new Caller(
        name,
        UserSource.valueOf(result.getIdentityStoreId()),
        result.getCallerGroups().stream().map(Role::of).collect(toUnmodifiableSet()),
        result.getCallerUniqueId(),
        Instant.now());
  }

  private Optional<Caller> inDirectory(Caller caller) throws LoginRefused {
    try {
      return needsRecheck(caller)
          ? ldap.directory()
              .flatMap(directory -> directory.find(caller.name()))
              .map(person -> caller.with(person.roles(), person.stamp()))
          : Optional.of(caller);
    } catch (DirectoryFailure failure) {
      throw down(failure);
    }
  }

  /** Whether the directory has to be asked about this user again. */
  private boolean needsRecheck(Caller caller) {
    return caller.source() == UserSource.DIRECTORY
        && ldap.directory()
            .map(named -> caller.checked().plus(named.settings().recheck()).isBefore(Instant.now()))
            .orElse(true);
  }

  private static LoginRefused down(DirectoryFailure failure) {
    LOG.warning(failure.getMessage());
    return LoginRefused.directoryDown();
  }
}
