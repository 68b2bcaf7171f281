package org.lamina.node.user.ldap;

import com.unboundid.ldap.sdk.FailoverServerSet;
import com.unboundid.ldap.sdk.Filter;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPConnectionOptions;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.LDAPSearchException;
import com.unboundid.ldap.sdk.LDAPURL;
import com.unboundid.ldap.sdk.ResultCode;
import com.unboundid.ldap.sdk.SearchRequest;
import com.unboundid.ldap.sdk.SearchResultEntry;
import com.unboundid.ldap.sdk.SearchScope;
import com.unboundid.ldap.sdk.ServerSet;
import com.unboundid.ldap.sdk.SingleServerSet;
import com.unboundid.util.ssl.HostNameSSLSocketVerifier;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.logging.Logger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.naming.ldap.LdapName;
import javax.net.SocketFactory;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.lamina.node.user.Role;

/**
 * Finds a user, asks each mapped group whether the user is in it, and binds as the user. Every
 * method throws {@link DirectoryFailure} if the directory cannot tell.
 */
public final class Directory {
  private static final Logger LOG = Logger.getLogger(Directory.class.getName());

  /** When the password was set, as OpenLDAP's password policy and Active Directory have it. */
  private static final List<String> PASSWORD_TIMES = List.of("pwdChangedTime", "pwdLastSet");

  private static final Pattern PLACE = Pattern.compile("\\{([01])}");

  private final DirectorySettings settings;
  private final ServerSet servers;
  private volatile @Nullable Outage outage;

  /**
   * A user of the directory.
   *
   * @param stamp changes with the entry's name and, where the directory shows that, its password
   */
  public record Person(String dn, Set<Role> roles, String stamp) {}

  private record Outage(String cause, long untilNanos) {}

  private interface Question<T> {
    T ask(LDAPConnection directory) throws LDAPException;
  }

  public Directory(DirectorySettings settings) {
    this.settings = settings;
    var options = new LDAPConnectionOptions();
    options.setUseSynchronousMode(true);
    options.setFollowReferrals(false);
    options.setConnectTimeoutMillis((int) settings.timeout().toMillis());
    options.setResponseTimeoutMillis(settings.timeout().toMillis());
    options.setSSLSocketVerifier(new HostNameSSLSocketVerifier(true));
    SocketFactory sockets =
        settings.isSecure() ? TlsSockets.trusting(settings.caFile()) : SocketFactory.getDefault();
    List<ServerSet> each = new ArrayList<>();
    for (String url : settings.urls().split(" +", -1)) {
      try {
        var parsed = new LDAPURL(url);
        each.add(new SingleServerSet(parsed.getHost(), parsed.getPort(), sockets, options));
      } catch (LDAPException e) {
        throw new DirectoryFailure("LAMINA_LDAP_URL is wrong: " + e.getMessage());
      }
    }
    servers = new FailoverServerSet(each);
  }

  public DirectorySettings settings() {
    return settings;
  }

  /** Empty unless the password is that of the one user with this name. */
  public Optional<Person> logIn(String name, String password) {
    // A bind without a password is anonymous, and succeeds (RFC 4513, 5.1.2).
    if (name.isEmpty() || password.isEmpty()) {
      return Optional.empty();
    }
    return ask(
        directory -> {
          Optional<Person> found = person(directory, name);
          return found.isPresent() && binds(directory, found.get().dn(), password)
              ? found
              : Optional.empty();
        });
  }

  /** The one user with this name, as the directory has it now. */
  public Optional<Person> find(String name) {
    return ask(directory -> person(directory, name));
  }

  /** Makes sure that the users' base and every mapped group can be read. */
  public void check() {
    List<LdapName> entries = new ArrayList<>(List.of(settings.userBase()));
    settings.groups().values().forEach(entries::addAll);
    for (LdapName entry : entries) {
      if (!ask(directory -> matches(directory, entry, filter("(objectClass=*)")))) {
        throw new DirectoryFailure("The directory does not show " + entry);
      }
    }
  }

  private Optional<Person> person(LDAPConnection directory, String name) throws LDAPException {
    SearchResultEntry entry;
    try {
      entry =
          directory.searchForEntry(
              settings.userBase().toString(),
              SearchScope.SUB,
              filter(settings.userFilter(), name),
              PASSWORD_TIMES.toArray(String[]::new));
    } catch (LDAPSearchException e) {
      if (!e.getResultCode().equals(ResultCode.SIZE_LIMIT_EXCEEDED)) {
        throw e;
      }
      LOG.warning("A login was refused, since LAMINA_LDAP_USER_FILTER finds several users");
      return Optional.empty();
    }
    if (entry == null) {
      return Optional.empty();
    }
    Filter member = filter(settings.groupFilter(), entry.getDN(), name);
    Set<Role> roles = EnumSet.noneOf(Role.class);
    for (Map.Entry<Role, List<LdapName>> mapped : settings.groups().entrySet()) {
      for (LdapName group : mapped.getValue()) {
        if (matches(directory, group, member)) {
          roles.add(mapped.getKey());
        }
      }
    }
    var stamp = new StringBuilder(entry.getDN());
    for (String time : PASSWORD_TIMES) {
      stamp.append('\n').append(entry.getAttributeValue(time));
    }
    return Optional.of(new Person(entry.getDN(), Set.copyOf(roles), stamp.toString()));
  }

  /** False also if there is no such entry. */
  private static boolean matches(LDAPConnection directory, LdapName entry, Filter filter)
      throws LDAPException {
    return directory.searchForEntry(
            entry.toString(), SearchScope.BASE, filter, SearchRequest.NO_ATTRIBUTES)
        != null;
  }

  /** Puts the values in their places, escaped. */
  private static Filter filter(String template, String... values) throws LDAPException {
    return Filter.create(
        PLACE
            .matcher(template)
            .replaceAll(
                place ->
                    Matcher.quoteReplacement(
                        Filter.encodeValue(values[Integer.parseInt(place.group(1))]))));
  }

  private static boolean binds(LDAPConnection directory, String dn, String password)
      throws LDAPException {
    try {
      directory.bind(dn, password);
      return true;
    } catch (LDAPException e) {
      // Directories have several answers for a locked or expired account.
      if (e.getResultCode().isConnectionUsable()) {
        return false;
      }
      throw e;
    }
  }

  /** After a time-out, fails at once for as long, so that logins do not hold every thread. */
  private <T> T ask(Question<T> question) {
    long start = System.nanoTime();
    Outage known = outage;
    if (known != null && start - known.untilNanos() < 0) {
      throw new DirectoryFailure(known.cause());
    }
    try (LDAPConnection directory = servers.getConnection()) {
      if (!settings.bindDn().isEmpty()
          && !binds(directory, settings.bindDn(), settings.bindPassword())) {
        throw new DirectoryFailure(about("does not accept LAMINA_LDAP_BIND_DN and its password"));
      }
      return question.ask(directory);
    } catch (LDAPException e) {
      String cause = about(explain(e));
      long now = System.nanoTime();
      if (now - start > settings.timeout().toNanos() / 2) {
        outage = new Outage(cause, now + (now - start));
      }
      throw new DirectoryFailure(cause);
    }
  }

  private String about(String trouble) {
    return "The directory at " + settings.urls() + " " + trouble;
  }

  private static String explain(LDAPException failure) {
    ResultCode code = failure.getResultCode();
    if (code.equals(ResultCode.FILTER_ERROR)) {
      return "was not asked: LAMINA_LDAP_USER_FILTER or LAMINA_LDAP_GROUP_FILTER is malformed";
    }
    if (!code.equals(ResultCode.CONNECT_ERROR)) {
      return (code.isClientSideResultCode() ? "gives no answer: " : "refuses: ") + code.getName();
    }
    Throwable root = failure;
    while (root.getCause() != null && !(root instanceof SSLException)) {
      root = root.getCause();
    }
    return (root instanceof SSLException
            ? "has no TLS, or a certificate that is not trusted: "
            : "cannot be reached: ")
        + root.getMessage();
  }
}
