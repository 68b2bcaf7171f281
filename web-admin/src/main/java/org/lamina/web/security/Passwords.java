package org.lamina.web.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.security.enterprise.identitystore.Pbkdf2PasswordHash;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.user.LocalUser;
import org.lamina.node.user.LocalUsers;

/** Salted, slow hashes. A hash names its own cost, so raising that keeps the old ones good. */
@ApplicationScoped
public class Passwords {
  private static final int SHORTEST = 8;
  private static final int LONGEST = 256;
  private static final Map<String, String> COST =
      Map.of(
          "Pbkdf2PasswordHash.Algorithm", "PBKDF2WithHmacSHA512",
          "Pbkdf2PasswordHash.Iterations", "220000",
          "Pbkdf2PasswordHash.SaltSizeBytes", "32",
          "Pbkdf2PasswordHash.KeySizeBytes", "64");

  @Inject private Pbkdf2PasswordHash pbkdf2;
  @EJB private LocalUsers users;

  /** Leaves half of the processors to the viewers, however many try to log in. */
  private final Semaphore permits =
      new Semaphore(Math.max(1, Runtime.getRuntime().availableProcessors() / 2), true);

  @PostConstruct
  void start() {
    pbkdf2.initialize(COST);
  }

  /** The hash of a new password, if that is fit to be one. */
  public String hash(String password) {
    int length = password.codePointCount(0, password.length());
    if (length < SHORTEST || length > LONGEST) {
      throw new InvalidSetting("password must have " + SHORTEST + " to " + LONGEST + " characters");
    }
    if (!UTF_8.newEncoder().canEncode(password)
        || password.chars().anyMatch(Character::isISOControl)) {
      throw new InvalidSetting("password must be valid Unicode without control characters");
    }
    return hashUnchecked(password);
  }

  /** The same for a user, who keeps the present hash if the password is no other than before. */
  public String hashFor(String user, String password) {
    return users
        .find(user)
        .map(LocalUser::passwordHash)
        .filter(present -> verify(password, present))
        .orElseGet(() -> hash(password));
  }

  /** For a setting, which may hold any password. */
  String hashUnchecked(String password) {
    return withPermit(() -> pbkdf2.generate(password.toCharArray()));
  }

  boolean verify(String password, String hash) {
    return withPermit(() -> pbkdf2.verify(password.toCharArray(), hash));
  }

  /** Takes as long as a check, so that the time of a refusal does not tell who exists. */
  void pretendToVerify() {
    withPermit(() -> pbkdf2.generate("nobody".toCharArray()));
  }

  private <T> T withPermit(Supplier<T> work) {
    permits.acquireUninterruptibly();
    try {
      return work.get();
    } finally {
      permits.release();
    }
  }
}
