package org.lamina.node.user.ldap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.node.user.Role;

class DirectorySettingsTest {
  private final Map<String, String> given =
      new HashMap<>(
          Map.of(
              "url", "ldap://one.example ldap://two.example:3389",
              "user.base", "dc=example",
              "admin.groups", "cn=a\\;b,dc=example; cn=c,dc=example"));

  @Test
  void withoutAnAddressThereIsNoDirectory() {
    given.remove("url");
    assertThat(read()).isEmpty();
  }

  @Test
  void semicolonsSeparateGroupsUnlessTheyAreEscaped() {
    assertThat(read().orElseThrow().groups().get(Role.ADMIN))
        .map(Object::toString)
        .containsExactly("cn=a\\;b,dc=example", "cn=c,dc=example");
  }

  @ParameterizedTest
  @CsvSource({
    "url, one.example, URL",
    "url, ldap://one.example/dc=example, URL",
    "url, ldaps://one.example ldap://two.example, URL",
    "ca.file, ca.pem, URL",
    "bind.dn, cn=reader, BIND_PASSWORD",
    "user.base, '', USER_BASE",
    "user.base, people, USER_BASE",
    "user.filter, (uid=*), USER_FILTER",
    "user.filter, (uid={1}), USER_FILTER",
    "group.filter, member={0}, GROUP_FILTER",
    "admin.groups, '', ADMIN_GROUPS",
    "auditor.groups, auditors, AUDITOR_GROUPS",
    "timeout.seconds, 0, TIMEOUT_SECONDS"
  })
  void aWrongSettingIsNamed(String key, String value, String variable) {
    given.put(key, value);
    assertThatThrownBy(this::read).hasMessageStartingWith("LAMINA_LDAP_" + variable + " must be");
  }

  private Optional<DirectorySettings> read() {
    return DirectorySettings.read(name -> given.getOrDefault(name.replace("lamina.ldap.", ""), ""));
  }
}
