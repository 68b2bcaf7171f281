package org.lamina.web.security;

import static org.lamina.node.user.Role.ADMIN;
import static org.lamina.node.user.Role.AUDITOR;
import static org.lamina.node.user.Role.OPERATOR;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.lamina.node.user.Role;

/** Who may send what. The first rule that fits decides; what none fits is for administrators. */
public final class Permissions {
  private static final Set<Role> ADMINS = Set.of(ADMIN);
  private static final Set<Role> OPERATORS = Set.of(ADMIN, OPERATOR);
  private static final Set<Role> AUDITORS = Set.of(ADMIN, AUDITOR);
  private static final Set<Role> EVERYONE = Set.of(ADMIN, OPERATOR, AUDITOR);

  private static final String READ = "GET|HEAD";
  private static final String PAGE = "GET|HEAD|POST";

  private static final List<Rule> RULES =
      List.of(
          rule(ADMINS, PAGE, "/users\\.xhtml"),
          rule(OPERATORS, PAGE, "/access\\.xhtml"),
          rule(AUDITORS, PAGE, "/(reports|audit)\\.xhtml"),
          rule(EVERYONE, PAGE, "/([a-z-]+\\.xhtml)?"),
          rule(EVERYONE, READ, "/favicon\\.ico|/openapi|/metrics(/{}){0,2}"),
          api(
              EVERYONE,
              READ,
              "account|cache|catalog|group|overview|popularity|reasons|web-objects"),
          api(EVERYONE, READ, "origins(/{})?|peers(/{}(/offers|/marks)?)?|policy(/history)?"),
          api(EVERYONE, READ, "titles(/{}(/activity)?)?|viewings(/{}/choices)?"),
          api(EVERYONE, READ, "preloads(/lists)?(/{})?"),
          api(EVERYONE, READ, "set-aside"),
          api(EVERYONE, "PUT", "account/password"),
          api(OPERATORS, READ, "origins/{}/access"),
          api(OPERATORS, "PUT|DELETE", "titles/{}/pin"),
          api(OPERATORS, "POST", "preloads(/lists)?|policy/what-if"),
          api(OPERATORS, "POST", "origins/{}/(test|signed-addresses)"),
          api(OPERATORS, "DELETE", "titles/{}/cache|set-aside/{}|preloads(/lists)?/{}"),
          api(OPERATORS, "DELETE", "viewings/{}|web-objects(/{})?"),
          api(AUDITORS, READ, "(reports|audit)(/.+)?"));

  /** What the server and the REST framework might read differently. */
  private static final Pattern AMBIGUOUS =
      Pattern.compile("(?i)[;\\\\]|//|/\\.{1,2}(/|$)|%(2e|2f|5c|3b|25|[01].)");

  private record Rule(Set<Role> roles, Pattern methods, Pattern paths) {}

  private Permissions() {}

  /**
   * The roles of which a request needs one.
   *
   * @param sent the path as the client spelt it
   * @param path the path by which the server picks a servlet
   */
  public static Set<Role> of(String method, String sent, String path) {
    if (!isPlain(sent)) {
      return ADMINS;
    }
    return RULES.stream()
        .filter(rule -> rule.methods().matcher(method).matches())
        .filter(rule -> rule.paths().matcher(path).matches())
        .map(Rule::roles)
        .findFirst()
        .orElse(ADMINS);
  }

  static boolean isPlain(String sent) {
    return !AMBIGUOUS.matcher(sent).find();
  }

  private static Rule api(Set<Role> roles, String methods, String paths) {
    return rule(roles, methods, "/api/v1/(" + paths + ")/?");
  }

  /** In the paths, a pair of braces stands for one segment. */
  private static Rule rule(Set<Role> roles, String methods, String paths) {
    return new Rule(
        roles, Pattern.compile(methods), Pattern.compile(paths.replace("{}", "[^/]++")));
  }
}
