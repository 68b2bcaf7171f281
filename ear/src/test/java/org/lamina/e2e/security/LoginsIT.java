package org.lamina.e2e.security;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.e2e.Api;
import org.lamina.e2e.Node;
import org.lamina.e2e.security.Visitor.Reply;

/** Local users, the throttle, and the guards against other sites. */
class LoginsIT {
  private static final String ACCOUNT = "/api/v1/account";
  private static final String FIRST = "first: pässword";
  private static final String SECOND = "second password";

  private static Node node;

  @BeforeAll
  static void start() throws IOException {
    node = Node.shared();
  }

  @Test
  void eachChangeToAUserActsAtOnceAndIsAudited() throws Exception {
    Api api = node.api();
    String path = "/api/v1/users/ada";
    String body = "{\"role\": \"admin\", \"password\": \"" + FIRST + "\"}";
    assertThat(api.send("PUT", path, body).status()).isEqualTo(201);
    assertThat(api.send("PUT", path, body).status()).as("no change").isEqualTo(200);
    assertThat(api.get("/api/v1/users").body()).contains("\"ada\"").doesNotContain("PBKDF2");
    assertThat(Recorded.column(node, "select password_hash from local_user where name = ?", "ada"))
        .singleElement()
        .asString()
        .startsWith("PBKDF2WithHmacSHA512:220000:");
    Visitor program = visitor(1).withBasic("ada", FIRST);
    Visitor here = visitor(1).loggedIn("Ada", FIRST);
    Visitor there = visitor(1).loggedIn("ada", FIRST);
    assertThat(program.get(path).json().getString("role")).isEqualTo("admin");
    Map<String, String> opened = here.get("/users.xhtml").form("user", "user:save");

    assertThat(api.send("PUT", path, "{\"role\": \"auditor\"}").status()).isEqualTo(200);
    assertThat(program.get(path).status()).isEqualTo(403);
    assertThat(here.post("/users.xhtml", opened).status()).isEqualTo(403);

    String guess = "{\"currentPassword\": \"a guess\", \"password\": \"" + SECOND + "\"}";
    assertThat(program.putJson(ACCOUNT + "/password", guess).body()).contains("is wrong");
    Map<String, String> own = here.get("/account.xhtml").form("own", "own:change");
    own.putAll(Map.of("own:present", FIRST, "own:wanted", SECOND, "own:repeated", SECOND));
    assertThat(here.post("/account.xhtml", own).body())
        .contains("Your password is changed")
        .doesNotContain(SECOND);
    assertThat(here.get("/account.xhtml").status()).isEqualTo(200);
    assertThat(there.get("/account.xhtml").status()).isEqualTo(302);
    assertThat(program.get(ACCOUNT).status()).isEqualTo(401);
    program = visitor(1).withBasic("ada", SECOND);
    assertThat(program.get(ACCOUNT).json().getString("source")).isEqualTo("local");

    assertThat(api.send("DELETE", path, "").status()).isEqualTo(204);
    assertThat(here.get("/account.xhtml").status()).isEqualTo(302);
    assertThat(program.get(ACCOUNT).status()).isEqualTo(401);
    String changes =
        "select concat_ws(' ', user_name, action, before ->> 'role', after ->> 'role',"
            + " after ->> 'password') from admin_change where subject = ? order by id";
    assertThat(Recorded.column(node, changes, "ada"))
        .containsExactly(
            "admin user.put admin (set)",
            "admin user.put admin auditor (set)",
            "ada user.password auditor auditor (changed)",
            "admin user.delete auditor");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          PUT    | users/admin | {"role": "auditor"}                    | 400 | built in
          DELETE | users/admin | ''                                     | 400 | built in
          DELETE | users/none  | ''                                     | 404 | No local user
          PUT    | users/Big   | {"role": "admin"}                      | 400 | name must be
          PUT    | users/new   | {"role": "root"}                       | 400 | role must be
          PUT    | users/new   | {"role": "admin"}                      | 400 | password is required
          PUT    | users/new   | {"role": "admin", "password": "short"} | 400 | 8 to 256
          PUT    | account/password | {"currentPassword": "a", "password": "b"} | 400 | is wrong
          """)
  void aBadChangeNamesItsCause(String method, String path, String body, int status, String cause)
      throws Exception {
    Api.Answer answer = node.api().send(method, "/api/v1/" + path, body);
    assertThat(answer.status()).isEqualTo(status);
    assertThat(answer.json().getString("detail")).contains(cause);
  }

  @Test
  void guessingIsHeldUpAtItsAddressAlone() throws IOException {
    for (int guess = 0; guess < 5; guess++) {
      assertThat(visitor(2).withBasic("admin", "guess").get(ACCOUNT).status()).isEqualTo(401);
      assertThat(visitor(2).logIn("ADMIN", "guess").body()).contains("password is wrong");
    }
    // A slow machine may have been forgiven a guess or two by now.
    Visitor guesser = visitor(2).withBasic("admin", "guess");
    List<Integer> more =
        List.of(
            guesser.get(ACCOUNT).status(),
            guesser.get(ACCOUNT).status(),
            guesser.get(ACCOUNT).status());
    assertThat(more).endsWith(429);
    for (Reply reply :
        List.of(
            visitor(2).withBasic("admin", Node.PASSWORD).get(ACCOUNT),
            visitor(2).logIn("admin", Node.PASSWORD))) {
      assertThat(reply.status()).isEqualTo(429);
      assertThat(Integer.parseInt(reply.header("Retry-After"))).isBetween(1, 60);
      assertThat(reply.body()).contains("Too many wrong passwords");
    }
    assertThat(visitor(3).withBasic("admin", Node.PASSWORD).get(ACCOUNT).status()).isEqualTo(200);
    Recorded.awaitRefusal(
        node, "127.0.7.2", "login|admin|POST /login.xhtml|The user name or the password is wrong");
  }

  @Test
  void aLoginNeedsItsTokenAndItsOwnSiteAndALogoutItsOwnSite() throws IOException {
    Visitor victim = visitor(4);
    Map<String, String> login = victim.loginForm("admin", Node.PASSWORD);
    Map<String, String> anothers = visitor(4).loginForm("admin", Node.PASSWORD);
    assertThat(victim.post("/login.xhtml", anothers).status()).isEqualTo(403);
    assertForgeriesFail(victim, "/login.xhtml", login, "form-token");
    assertThat(victim.get("/").status()).isEqualTo(302);

    String own = "Origin: http://127.0.0.1:" + node.httpPort();
    assertThat(victim.post("/login.xhtml", login, own).status()).isEqualTo(302);
    assertThat(victim.post("/logout", Map.of(), "Sec-Fetch-Site: same-site").status())
        .isEqualTo(403);
    assertThat(victim.get("/logout").status()).isEqualTo(404);
    assertThat(victim.get("/").status()).isEqualTo(200);
    assertThat(victim.post("/logout", Map.of(), own).status()).isEqualTo(302);
    assertThat(victim.get("/").status()).isEqualTo(302);
  }

  @Test
  void anActionNeedsItsViewStateAndItsOwnSite() throws Exception {
    Visitor victim = visitor(5).loggedIn("admin", Node.PASSWORD).withBasic("admin", Node.PASSWORD);
    Visitor other = visitor(5).loggedIn("admin", Node.PASSWORD);
    Map<String, String> user =
        Map.of("user:name", "forged", "user:role", "admin", "user:password", SECOND);
    Map<String, String> form = victim.get("/users.xhtml").form("user", "user:save");
    form.putAll(user);
    assertForgeriesFail(victim, "/users.xhtml", form, "jakarta.faces.ViewState");
    assertThat(other.post("/users.xhtml", form).status()).isEqualTo(403);
    form.put("jakarta.faces.ViewState", "stateless");
    assertThat(victim.post("/users.xhtml", form).status()).isEqualTo(403);
    assertThat(node.api().get("/api/v1/users/forged").status()).isEqualTo(404);
    // A browser may remember HTTP Basic, too.
    assertThat(victim.post("/api/v1/preloads", Map.of(), "Origin: null").status()).isEqualTo(403);
  }

  @Test
  void onlyScriptsWithThePagesNonceRunAndCookiesAreGuarded() throws IOException {
    Visitor visitor = visitor(6);
    Reply page = visitor.get("/login.xhtml");
    String nonce = page.form("login", "enter").get("primefaces.nonce");
    assertThat(page.all("Content-Security-Policy"))
        .singleElement()
        .asString()
        .startsWith("default-src 'self';")
        .containsPattern("script-src 'self' 'nonce-\\Q" + nonce + "\\E';?$");
    assertThat(visitor.get("/login.xhtml").body()).doesNotContain(nonce);
    for (Reply reply : List.of(page, visitor.logIn("admin", Node.PASSWORD))) {
      assertThat(reply.all("Set-Cookie"))
          .isNotEmpty()
          .allSatisfy(cookie -> assertThat(cookie).containsIgnoringCase("HttpOnly; SameSite=Lax"));
    }
  }

  private static void assertForgeriesFail(
      Visitor victim, String path, Map<String, String> form, String token) throws IOException {
    Map<String, String> guessed = new HashMap<>(form);
    guessed.put(token, "1:2");
    assertThat(victim.post(path, guessed).status()).isEqualTo(403);
    for (String header : List.of("Origin: http://127.0.0.1:1", "Sec-Fetch-Site: same-site")) {
      assertThat(victim.post(path, form, header).status()).as(header).isEqualTo(403);
    }
  }

  private static Visitor visitor(int host) {
    return new Visitor(node, "127.0.7." + host);
  }
}
