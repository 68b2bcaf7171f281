package org.lamina.e2e.security;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.lamina.e2e.Node;
import org.lamina.e2e.security.Visitor.Reply;

/** Clients on other machines, as a reverse proxy passes them on. */
class ReverseProxyIT {
  private static final String ACCOUNT = "/api/v1/account";

  @Test
  void noPasswordIsTakenOrAskedForInClear() throws IOException {
    Visitor client = proxied(Node.TRUSTED_PROXY, "192.0.2.1", "http");
    Map<String, String> form = Map.of("username", "admin", "password", Node.PASSWORD, "enter", "");
    for (Reply reply :
        List.of(
            client.get("/"),
            client.get("/login.xhtml"),
            client.post("/login.xhtml", form),
            client.get(ACCOUNT),
            client.withBasic("admin", Node.PASSWORD).get(ACCOUNT),
            client.get("/metrics"),
            client.get("/openapi"))) {
      assertThat(reply.status()).as(reply.body()).isEqualTo(403);
      assertThat(reply.body()).contains("need HTTPS", "https://", "LAMINA_TRUSTED_PROXIES");
      assertThat(reply.all("WWW-Authenticate")).isEmpty();
      assertThat(reply.all("Set-Cookie")).isEmpty();
    }
    assertThat(client.get("/health/ready").status()).isEqualTo(200);
    Recorded.awaitRefusal(
        Node.shared(),
        "192.0.2.1",
        "login|admin|GET " + ACCOUNT + "|Logins from other machines need HTTPS");
  }

  @Test
  void theProxysHttpsCountsAndItsClientIsAudited() throws Exception {
    Visitor client = proxied(Node.TRUSTED_PROXY, "127.0.0.1, 192.0.2.2", "https");
    Reply login = client.logIn("admin", Node.PASSWORD);

    assertThat(login.header("Location")).isEqualTo("/");
    assertThat(login.all("Set-Cookie")).isNotEmpty().allMatch(cookie -> cookie.contains("Secure"));
    assertThat(client.get("/").status()).isEqualTo(200);
    client
        .withBasic("admin", Node.PASSWORD)
        .putJson(
            "/api/v1/users/proxied", "{\"role\": \"auditor\", \"password\": \"a pass phrase\"}");
    assertThat(
            Recorded.column(
                Node.shared(), "select address from admin_change where subject = ?", "proxied"))
        .containsExactly("192.0.2.2");
  }

  @Test
  void anotherProxyIsNotBelieved() throws IOException {
    Visitor client = proxied("127.0.9.2", "192.0.2.3", "https");

    assertThat(client.withBasic("nobody", "a guess").get(ACCOUNT).status()).isEqualTo(401);
    Recorded.awaitRefusal(
        Node.shared(),
        "127.0.9.2",
        "login|nobody|GET " + ACCOUNT + "|The user name or the password is wrong");
  }

  private static Visitor proxied(String proxy, String client, String scheme) throws IOException {
    return new Visitor(Node.shared(), proxy)
        .with("X-Forwarded-For: " + client)
        .with("X-Forwarded-Proto: " + scheme);
  }
}
