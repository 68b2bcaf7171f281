package org.lamina.e2e.security;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.e2e.Node;
import org.lamina.e2e.Slapd;
import org.lamina.e2e.security.Visitor.Reply;

/** Every route and page, for each role and for nobody. */
class RolesIT {
  private static final String ADDRESS = "127.0.6.1";
  private static final String NOBODY = "nobody";
  private static final String ABSENT = "00000000-0000-0000-0000-000000000000";

  /** What is not here is for administrators alone. */
  private static final String ROUTES =
      """
      GET /account                        operator auditor
      PUT /account/password               operator auditor
      GET /audit/retention                auditor
      GET /cache                          operator auditor
      GET /catalog                        operator auditor
      GET /group                          operator auditor
      GET /library                        operator auditor
      GET /origins                        operator auditor
      GET /origins/{}                     operator auditor
      GET /origins/{}/access              operator
      POST /origins/{}/signed-addresses   operator
      POST /origins/{}/test               operator
      GET /overview                       operator auditor
      GET /peers                          operator auditor
      GET /peers/{}                       operator auditor
      GET /peers/{}/marks                 operator auditor
      GET /peers/{}/offers                operator auditor
      GET /policy                         operator auditor
      GET /policy/history                 operator auditor
      POST /policy/what-if                operator
      GET /popularity                     operator auditor
      GET /preloads                       operator auditor
      POST /preloads                      operator
      GET /preloads/lists                 operator auditor
      POST /preloads/lists                operator
      DELETE /preloads/lists/{}           operator
      GET /preloads/lists/{}              operator auditor
      DELETE /preloads/{}                 operator
      GET /preloads/{}                    operator auditor
      GET /reports                        auditor
      GET /reports/history.csv            auditor
      GET /reports/{}                     auditor
      GET /reports/{}.csv                 auditor
      GET /reasons                        operator auditor
      GET /set-aside                      operator auditor
      DELETE /set-aside/{}                operator
      GET /titles                         operator auditor
      GET /titles/{}                      operator auditor
      GET /titles/{}/activity             operator auditor
      DELETE /titles/{}/cache             operator
      DELETE /titles/{}/pin               operator
      PUT /titles/{}/pin                  operator
      GET /viewings                       operator auditor
      DELETE /viewings/{}                 operator
      GET /viewings/{}/choices            operator auditor
      DELETE /web-objects                 operator
      GET /web-objects                    operator auditor
      DELETE /web-objects/{}              operator
      """;

  private static final Map<String, Visitor> VISITORS = new LinkedHashMap<>();
  private static Node node;

  @BeforeAll
  static void logIn() throws IOException {
    node = Node.shared();
    VISITORS.put(NOBODY, new Visitor(node, "127.0.6.2"));
    for (String role : List.of("admin", "operator", "auditor")) {
      String name = "walking-" + role;
      Slapd.shared().addUser(name, role);
      VISITORS.put(
          role,
          new Visitor(node, ADDRESS)
              .loggedIn(name, Slapd.PASSWORD)
              .withBasic(name, Slapd.PASSWORD));
    }
  }

  @Test
  void everyRouteTakesOnlyItsRoles() throws IOException {
    Map<String, List<String>> expected = new HashMap<>();
    ROUTES
        .lines()
        .map(line -> List.of(line.split(" +", -1)))
        .forEach(words -> expected.put(words.get(0) + " /api/v1" + words.get(1), words));
    Set<String> routes = Surface.routes();
    assertThat(routes.stream().map(RolesIT::unnamed)).containsAll(expected.keySet());
    List<String> faults = new ArrayList<>();
    for (String route : routes) {
      List<String> roles = expected.getOrDefault(unnamed(route), List.of());
      String[] parts = route.split(" ", 2);
      walk(parts[0], parts[1], roles, 401, faults);
      if (parts[0].equals("GET")) {
        walk("HEAD", parts[1], roles, 401, faults);
      }
    }
    walk("GET", "/openapi", List.of("operator", "auditor"), 401, faults);
    walk("GET", "/metrics", List.of("operator", "auditor"), 401, faults);
    walk("GET", "/api/v1/unheard-of", List.of(), 401, faults);
    walk("OPTIONS", "/api/v1/policy", List.of(), 401, faults);
    assertThat(faults).isEmpty();
  }

  @Test
  void everyPageTakesOnlyItsRoles() throws IOException {
    List<String> pages = Surface.pages();
    assertThat(pages).contains("/index.xhtml", "/users.xhtml", "/web/{name}");
    List<String> faults = new ArrayList<>();
    for (String page : pages) {
      List<String> roles = rolesOfPage(page);
      walk("GET", page, roles, 302, faults);
      if (page.endsWith(".xhtml") && !roles.contains("operator")) {
        walk("POST", page, roles, 302, faults);
      }
    }
    walk("GET", "/", List.of("operator", "auditor"), 302, faults);
    assertThat(faults).isEmpty();
  }

  private static List<String> rolesOfPage(String page) {
    if (page.equals("/login.xhtml") || page.matches("/(assets|web|hls|watch)/.*")) {
      return List.of(NOBODY, "operator", "auditor");
    }
    return switch (page) {
      case "/users.xhtml" -> List.of();
      case "/access.xhtml" -> List.of("operator");
      case "/reports.xhtml", "/audit.xhtml" -> List.of("auditor");
      default -> page.endsWith(".xhtml") ? List.of("operator", "auditor") : List.of();
    };
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/api/v1/users;x",
        "/api/v1/users/",
        "/api/v1//users",
        "//api/v1/users",
        "/api/v1/%75sers",
        "/api/v1/titles/../users",
        "/api/v1/titles/%2e%2e/users",
        "/api/v1/titles/..;/users",
        "/api/v1/titles/..%2fusers",
        "/api/v1/users/..;/titles",
        "/api/v1/users;/../titles",
        "/api/v1/titles;/../users",
        "/health/../api/v1/users",
        "/health/..;/api/v1/users",
        "/web/../api/v1/users",
        "/web/..;/api/v1/users",
        "/users.xhtml;x",
        "/users.xhtml;.css",
        "//users.xhtml",
        "/./users.xhtml",
        "/%75sers.xhtml",
        "/users%2exhtml",
        "/users.xhtml/",
        "/users.jsf",
        "/faces/users.xhtml",
        "/login.xhtml/../users.xhtml",
        "/login.xhtml;/../users.xhtml",
        "/assets/../users.xhtml",
        "/assets/..;/users.xhtml",
        "/assets/%2e%2e/users.xhtml",
        "/web/..;/users.xhtml",
        "/jakarta.faces.resource/users.xhtml",
        "/jakarta.faces.resource/users.xhtml.xhtml?ln=..",
        "/jakarta.faces.resource/../users.xhtml",
        "/jakarta.faces.resource/web.xml.xhtml?ln=../WEB-INF"
      })
  void noSpellingOfAPathOpensMore(String path) throws IOException {
    // With 301 the server itself sends a path that it takes for the root to the root.
    assertThat(VISITORS.get("operator").get(path).status()).isIn(301, 400, 403, 404);
    assertThat(VISITORS.get(NOBODY).get(path).status()).isIn(301, 302, 400, 401, 404);
  }

  @Test
  void aRefusalNamesTheRoleAndIsRecorded() throws IOException {
    var auditor = new Visitor(node, "127.0.6.3").withBasic("walking-auditor", Slapd.PASSWORD);
    Reply reply = auditor.send("DELETE", "/api/v1/preloads/7", "");
    String cause = "This needs the role admin or operator";
    assertThat(reply.header("Content-Type")).isEqualTo("application/problem+json");
    assertThat(reply.json().getString("detail")).isEqualTo(cause);
    Recorded.awaitRefusal(
        node, "127.0.6.3", "role|walking-auditor|DELETE /api/v1/preloads/7|" + cause);
  }

  /** Names nothing that exists, and a change has types that no route takes: nothing can change. */
  private static void walk(
      String method, String template, List<String> roles, int forNobody, List<String> faults)
      throws IOException {
    String path = template.replaceAll("\\{[^}]*}", ABSENT) + "?origin=" + ABSENT;
    String[] headers =
        method.equals("GET") || method.equals("HEAD")
            ? new String[0]
            : new String[] {"Content-Type: application/x-none", "Accept: application/x-none"};
    for (Map.Entry<String, Visitor> visitor : VISITORS.entrySet()) {
      String role = visitor.getKey();
      int status = visitor.getValue().send(method, path, "", headers).status();
      int refusal = role.equals(NOBODY) ? forNobody : 403;
      boolean right =
          (role.equals("admin") || roles.contains(role))
              ? Set.of(200, 400, 404, 406, 415).contains(status)
              : status == refusal;
      if (!right) {
        faults.add(method + " " + template + " gave " + role + " " + status);
      }
    }
  }

  private static String unnamed(String route) {
    return route.replaceAll("\\{[^}]*}", "{}");
  }
}
