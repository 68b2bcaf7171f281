package org.lamina.web.security;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.node.user.Role;

class PermissionsTest {
  private final Permissions permissions =
      new Permissions(ApiRoute.of(Stream.of(Things.class, Reports.class)));

  @Path("reports")
  static class Reports {
    @GET
    @Path("forgotten")
    public void withoutRoles() {}
  }

  @Path("things")
  static class Things {
    @GET
    @Path("{name}")
    @RolesAllowed({"admin", "operator"})
    public void get() {}

    @GET
    @Path("{name}.csv")
    @RolesAllowed({"admin", "auditor"})
    public void download() {}

    @GET
    @Path("forgotten")
    public void withoutRoles() {}
  }

  @ParameterizedTest
  @CsvSource({
    "GET, /api/v1/things/a, ADMIN OPERATOR",
    "HEAD, /api/v1/things/a/, ADMIN OPERATOR",
    "GET, /api/v1/things/a.csv, ADMIN AUDITOR",
    "GET, /api/v1/things/forgotten, ADMIN",
    "DELETE, /api/v1/things/a, ADMIN",
    "GET, /api/v1/things/a/b, ADMIN",
    "GET, /api/v1/things/a;b, ADMIN",
    "POST, /access.xhtml, ADMIN OPERATOR",
    "PUT, /access.xhtml, ADMIN",
    "GET, /api/v1/reports/forgotten, ADMIN",
    "DELETE, /api/v1/reports/a/b, ADMIN",
    "GET, /forgotten.xhtml, ADMIN"
  })
  void whatStatesNoRoleIsForAdministratorsAlone(String method, String path, String roles) {
    assertThat(permissions.of(method, path, path, "/forgotten.xhtml"::equals))
        .extracting(Role::name)
        .containsExactlyInAnyOrder(roles.split(" ", -1));
  }

  @ParameterizedTest
  @CsvSource({
    "GET, /absent.xhtml, ADMIN OPERATOR AUDITOR",
    "POST, /absent.xhtml, ADMIN OPERATOR AUDITOR",
    "GET, /api/v1/reports/a/b, ADMIN AUDITOR",
    "HEAD, /api/v1/audit/absent, ADMIN AUDITOR"
  })
  void aPageOrReportThatDoesNotExistIsLetThroughToIts404(String method, String path, String roles) {
    assertThat(permissions.of(method, path, path, file -> false))
        .extracting(Role::name)
        .containsExactlyInAnyOrder(roles.split(" ", -1));
  }

  @Test
  void everyRouteStatesItsRoles() throws ClassNotFoundException {
    List<Class<?>> classes = new ArrayList<>();
    for (String file :
        new File("src/main/java/org/lamina/web/api").list((in, name) -> !name.contains("-"))) {
      classes.add(
          Class.forName(
              "org.lamina.web.api." + file.replace(".java", ""),
              false,
              getClass().getClassLoader()));
    }

    assertThat(ApiRoute.of(classes.stream()))
        .isNotEmpty()
        .allMatch(
            route ->
                route.method().isAnnotationPresent(RolesAllowed.class)
                    || route.method().getDeclaringClass().isAnnotationPresent(RolesAllowed.class))
        .allMatch(route -> route.roles().contains(Role.ADMIN));
  }

  @Test
  void everyPageStatesItsRoles() {
    assertThat(Stream.of(new File("src/main/webapp").list()).map(file -> "/" + file))
        .filteredOn(page -> page.endsWith(".xhtml") && !page.equals(Authentication.LOGIN_PAGE))
        .isNotEmpty()
        .isSubsetOf(Permissions.PAGES.keySet());
  }
}
