package org.lamina.node.user.ldap;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import javax.naming.InvalidNameException;
import javax.naming.ldap.LdapName;
import org.jspecify.annotations.Nullable;
import org.lamina.node.user.Role;

/**
 * The checked settings {@code lamina.ldap.*}.
 *
 * @param urls one or more, separated by spaces and tried in turn
 * @param bindDn who searches; empty for nobody
 * @param recheck how long an answer about a user is believed
 */
public record DirectorySettings(
    String urls,
    String bindDn,
    String bindPassword,
    LdapName userBase,
    String userFilter,
    String groupFilter,
    Map<Role, List<LdapName>> groups,
    @Nullable Path caFile,
    Duration timeout,
    Duration recheck) {
  private static final String HOST = "://([\\w.-]+|\\[[0-9a-fA-F:]+])(:[0-9]{1,5})?/?";
  private static final String URLS = "(ldaps?)" + HOST + "( +\\1" + HOST + ")*";

  /**
   * Empty if no directory is named.
   *
   * @param config gives a setting's text, empty if it is not set
   * @throws DirectoryFailure if a setting is wrong
   */
  public static Optional<DirectorySettings> read(UnaryOperator<String> config) {
    var given = new Given(config);
    String urls = given.text("url", "");
    if (urls.isEmpty()) {
      return Optional.empty();
    }
    if (!urls.matches(URLS)) {
      throw wrong("url", "ldap://host[:port] or ldaps://host[:port], or several of one kind");
    }
    String bindDn = given.text("bind.dn", "");
    String bindPassword = config.apply("lamina.ldap.bind.password");
    if (bindDn.isEmpty() != bindPassword.isEmpty()) {
      throw wrong("bind.password", "set if and only if LAMINA_LDAP_BIND_DN is");
    }
    String caFile = given.text("ca.file", "");
    if (!caFile.isEmpty() && !urls.startsWith("ldaps")) {
      throw wrong("url", "ldaps:// when LAMINA_LDAP_CA_FILE is set");
    }
    return Optional.of(
        new DirectorySettings(
            urls,
            bindDn,
            bindPassword,
            name("user.base", given.text("user.base", "")),
            given.filter("user.filter", "(uid={0})", "0"),
            given.filter(
                "group.filter", "(|(member={0})(uniqueMember={0})(memberUid={1}))", "[01]"),
            given.groups(),
            caFile.isEmpty() ? null : Path.of(caFile),
            given.seconds("timeout.seconds", 5, 60),
            given.seconds("recheck.seconds", 60, 3600)));
  }

  boolean isSecure() {
    return urls.startsWith("ldaps");
  }

  @Override
  public String toString() {
    return urls;
  }

  private record Given(UnaryOperator<String> config) {
    String text(String key, String otherwise) {
      String text = config.apply("lamina.ldap." + key).strip();
      return text.isEmpty() ? otherwise : text;
    }

    /**
     * Reads a filter, which must have a placeholder for the user: without one it would match
     * everybody.
     */
    String filter(String key, String otherwise, String values) {
      String filter = text(key, otherwise);
      if (!filter.matches("\\(.*\\{" + values + "}.*\\)")) {
        throw wrong(key, "a filter in parentheses, such as " + otherwise);
      }
      return filter;
    }

    Duration seconds(String key, int otherwise, int most) {
      String text = text(key, Integer.toString(otherwise));
      if (!text.matches("[1-9][0-9]{0,5}") || Integer.parseInt(text) > most) {
        throw wrong(key, "from 1 to " + most);
      }
      return Duration.ofSeconds(Integer.parseInt(text));
    }

    Map<Role, List<LdapName>> groups() {
      Map<Role, List<LdapName>> groups = new EnumMap<>(Role.class);
      for (Role role : Role.values()) {
        String key = role.id() + ".groups";
        for (String dn : text(key, "").split("(?<!\\\\);", -1)) {
          if (!dn.isBlank()) {
            groups.computeIfAbsent(role, none -> new ArrayList<>()).add(name(key, dn.strip()));
          }
        }
      }
      if (groups.isEmpty()) {
        throw wrong("admin.groups", "set, or the operators' or auditors' groups");
      }
      return groups;
    }
  }

  private static LdapName name(String key, String dn) {
    String expected = "a distinguished name, such as ou=staff,dc=example,dc=org";
    if (dn.isEmpty()) {
      throw wrong(key, expected);
    }
    try {
      return new LdapName(dn);
    } catch (InvalidNameException | IllegalArgumentException e) {
      throw wrong(key, expected);
    }
  }

  private static DirectoryFailure wrong(String key, String expected) {
    return new DirectoryFailure(
        "LAMINA_LDAP_" + key.replace('.', '_').toUpperCase(Locale.ROOT) + " must be " + expected);
  }
}
