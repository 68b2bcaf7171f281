package org.lamina.web.security;

import static java.util.Map.entry;
import static org.lamina.node.user.Role.ADMIN;
import static org.lamina.node.user.Role.AUDITOR;
import static org.lamina.node.user.Role.OPERATOR;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.lamina.node.user.Role;

/**
 * Who may send what; an address that states no role is for administrators. The server enforces a
 * route's {@code @RolesAllowed} too, but only after it has answered for a wrong method or media
 * type, and it neither names the missing role nor records the refusal.
 *
 * <p>A page or a report that does not exist is let through, so that its reader gets 404.
 */
final class Permissions {
  private static final Set<Role> ADMINS = Set.of(ADMIN);
  private static final Set<Role> OPERATORS = Set.of(ADMIN, OPERATOR);
  private static final Set<Role> AUDITORS = Set.of(ADMIN, AUDITOR);
  private static final Set<Role> EVERYONE = Set.of(ADMIN, OPERATOR, AUDITOR);

  /** A page has no class to annotate. Its actions ask {@code User} for their own roles. */
  static final Map<String, Set<Role>> PAGES =
      Map.ofEntries(
          entry("/", EVERYONE),
          entry("/access.xhtml", OPERATORS),
          entry("/account.xhtml", EVERYONE),
          entry("/audit.xhtml", AUDITORS),
          entry("/index.xhtml", EVERYONE),
          entry("/library.xhtml", EVERYONE),
          entry("/origin.xhtml", EVERYONE),
          entry("/origins.xhtml", EVERYONE),
          entry("/peer.xhtml", EVERYONE),
          entry("/peers.xhtml", EVERYONE),
          entry("/policies.xhtml", EVERYONE),
          entry("/popularity.xhtml", EVERYONE),
          entry("/preloads.xhtml", EVERYONE),
          entry("/reports.xhtml", AUDITORS),
          entry("/set-aside.xhtml", EVERYONE),
          entry("/title.xhtml", EVERYONE),
          entry("/titles.xhtml", EVERYONE),
          entry("/users.xhtml", ADMINS),
          entry("/viewing.xhtml", EVERYONE),
          entry("/viewings.xhtml", EVERYONE));

  /** What every user may read besides: the server's own services, and what browsers ask for. */
  private static final Pattern FOR_EVERYONE =
      Pattern.compile("/favicon\\.ico|/openapi|/metrics(/[^/]++){0,2}");

  /** Spellings of a path that the servlet container and Jakarta REST might read differently. */
  private static final Pattern AMBIGUOUS =
      Pattern.compile("(?i)[;\\\\]|//|/\\.{1,2}(/|$)|%(2e|2f|5c|3b|25|[01].)");

  private static final Pattern PAGE = Pattern.compile("/[a-z-]+\\.xhtml");
  private static final Pattern BELOW_REPORTS =
      Pattern.compile(ApiRoute.ROOT + "/(reports|audit)(/.+)?");

  private final List<ApiRoute> routes;

  Permissions(List<ApiRoute> routes) {
    this.routes = routes;
  }

  /**
   * The roles of which a request needs one.
   *
   * @param sent the path as the client spelt it
   * @param path the path by which the server picks a servlet
   * @param isFile tells whether the WAR has a file at a path
   */
  Set<Role> of(String method, String sent, String path, Predicate<String> isFile) {
    if (!isPlain(sent)) {
      return ADMINS;
    }
    String verb = method.equals("HEAD") ? "GET" : method;
    if (verb.equals("GET") && FOR_EVERYONE.matcher(path).matches()) {
      return EVERYONE;
    }
    if (verb.equals("GET") || verb.equals("POST")) {
      if (PAGES.containsKey(path)) {
        return PAGES.get(path);
      }
      if (PAGE.matcher(path).matches() && !isFile.test(path)) {
        return EVERYONE;
      }
    }
    return routes.stream()
        .filter(route -> route.verb().equals(verb) && route.addresses().matcher(path).matches())
        .findFirst()
        .map(ApiRoute::roles)
        .orElse(verb.equals("GET") && BELOW_REPORTS.matcher(path).matches() ? AUDITORS : ADMINS);
  }

  static boolean isPlain(String sent) {
    return !AMBIGUOUS.matcher(sent).find();
  }
}
