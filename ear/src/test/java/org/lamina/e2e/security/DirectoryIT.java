package org.lamina.e2e.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.e2e.Node;
import org.lamina.e2e.Slapd;
import org.lamina.e2e.security.Visitor.Reply;
import org.lamina.node.user.Role;
import org.lamina.node.user.ldap.Directory;
import org.lamina.node.user.ldap.DirectoryFailure;
import org.lamina.node.user.ldap.DirectorySettings;

/** Logins through OpenLDAP. */
class DirectoryIT {
  private static final String ACCOUNT = "/api/v1/account";
  private static final String ODD_NAME = "o'neil, (zoë)* a/b\\c";

  private static Slapd slapd;

  @BeforeAll
  static void fill() throws IOException {
    slapd = Slapd.shared();
    slapd.addUser("grace", "operator", "auditor");
    slapd.addUser(ODD_NAME, "auditor");
  }

  @Test
  void groupsGiveRolesWithAndWithoutTls() {
    for (Directory directory :
        new Directory[] {directory(Map.of()), directory(plain(slapd.plainUrl()))}) {
      directory.check();
      assertThat(directory.logIn("grace", Slapd.PASSWORD).orElseThrow().roles())
          .containsExactlyInAnyOrder(Role.OPERATOR, Role.AUDITOR);
      assertThat(directory.logIn(ODD_NAME, Slapd.PASSWORD).orElseThrow().roles())
          .containsExactly(Role.AUDITOR);
      assertThat(directory.logIn("grace", "wrong")).isEmpty();
      assertThat(directory.logIn("grace", "")).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "*", "grac*", "grace)(uid=grace", "\\67race", "{0}"})
  void aNameIsNeverAFilter(String name) {
    assertThat(directory(Map.of()).logIn(name, Slapd.PASSWORD)).isEmpty();
  }

  @Test
  void aNameThatFindsSeveralUsersIsNobodys() {
    var loose = directory(Map.of("USER_FILTER", "(|(uid={0})(uid=grace))"));
    assertThat(loose.logIn(ODD_NAME, Slapd.PASSWORD)).isEmpty();
  }

  @Test
  void eachFailureNamesItsCause() throws IOException {
    assertFails(Map.of("CA_FILE", ""), "certificate");
    assertFails(Map.of("URL", slapd.misnamedUrl()), "'localhost'");
    assertFails(Map.of("BIND_PASSWORD", "wrong"), "LAMINA_LDAP_BIND_DN");
    assertFails(Map.of("ADMIN_GROUPS", "cn=none,dc=example,dc=org"), "does not show cn=none");
    try (var silent = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
      String url = "ldap://127.0.0.1:" + silent.getLocalPort();
      assertFails(Map.of("URL", url, "CA_FILE", "", "TIMEOUT_SECONDS", "1"), "gives no answer");
    }
  }

  @Test
  void aLiveLoginFollowsTheDirectory() throws IOException {
    slapd.addUser("linus", "admin", "auditor");
    Visitor linus = visitor().loggedIn("Linus", Slapd.PASSWORD).withBasic("linus", Slapd.PASSWORD);
    assertThat(linus.get(ACCOUNT).json().getString("source")).isEqualTo("directory");
    assertThat(linus.get("/users.xhtml").body()).contains("cn=Lamina admins");

    slapd.takeRole("linus", "admin");
    awaitStatus(linus, "/users.xhtml", 403);
    awaitStatus(linus, "/api/v1/users", 403);
    slapd.setPassword("linus", "another");
    awaitStatus(linus, "/account.xhtml", 302);
    awaitStatus(linus, ACCOUNT, 401);
    slapd.takeRole("linus", "auditor");
    assertThat(visitor().logIn("linus", "another").body()).contains("no group that has a role");
  }

  @Test
  void theBuiltInAdminIsNeverTheDirectorysAndOutlastsIt() throws IOException {
    slapd.addUser("admin", "admin");
    assertThat(visitor().withBasic("admin", Slapd.PASSWORD).get(ACCOUNT).status()).isEqualTo(401);
    Visitor admin = visitor().withBasic("admin", Node.PASSWORD);
    Visitor grace = visitor().withBasic("grace", Slapd.PASSWORD);
    slapd.stop();
    try {
      Reply reply = grace.get(ACCOUNT);
      assertThat(reply.status()).isEqualTo(503);
      assertThat(reply.json().getString("detail")).contains("LDAP directory cannot be asked");
      assertThat(admin.get(ACCOUNT).status()).isEqualTo(200);
    } finally {
      slapd.start();
    }
    awaitStatus(grace, ACCOUNT, 200);
  }

  private static void awaitStatus(Visitor visitor, String path, int status) {
    await().atMost(Duration.ofMinutes(1)).until(() -> visitor.get(path).status() == status);
  }

  private static void assertFails(Map<String, String> changes, String cause) {
    assertThatThrownBy(directory(changes)::check)
        .isInstanceOf(DirectoryFailure.class)
        .hasMessageContaining(cause);
  }

  private static Map<String, String> plain(String url) {
    return Map.of("URL", url, "CA_FILE", "");
  }

  private static Directory directory(Map<String, String> changes) {
    Map<String, String> variables = slapd.settings();
    changes.forEach((name, value) -> variables.put("LAMINA_LDAP_" + name, value));
    return new Directory(
        DirectorySettings.read(
                name -> variables.getOrDefault(name.replace('.', '_').toUpperCase(Locale.ROOT), ""))
            .orElseThrow());
  }

  private static Visitor visitor() throws IOException {
    return new Visitor(Node.shared(), "127.0.8.1");
  }
}
