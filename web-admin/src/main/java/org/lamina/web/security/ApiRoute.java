package org.lamina.web.security;

import jakarta.annotation.security.RolesAllowed;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.Path;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lamina.node.user.Role;

/**
 * A method of a REST resource, as its annotations describe it.
 *
 * @param path from the server's root, such as {@code /api/v1/origins/{name}}
 * @param addresses the paths that it serves
 */
public record ApiRoute(String verb, String path, Pattern addresses, Method method) {
  public static final String ROOT = "/api/v1";
  private static final String PARAMETER = "\\{[^}]*}";

  /** The application's routes. */
  public static List<ApiRoute> all() {
    return of(
        CDI.current().getBeanManager().getBeans(Object.class).stream().map(Bean::getBeanClass));
  }

  /** In the order in which Jakarta REST prefers them: the most literal path first. */
  static List<ApiRoute> of(Stream<Class<?>> classes) {
    List<ApiRoute> routes = new ArrayList<>();
    for (Class<?> resource :
        classes.distinct().filter(type -> type.isAnnotationPresent(Path.class)).toList()) {
      for (Method method : resource.getMethods()) {
        for (Annotation annotation : method.getAnnotations()) {
          HttpMethod verb = annotation.annotationType().getAnnotation(HttpMethod.class);
          if (verb != null) {
            routes.add(of(verb.value(), resource, method));
          }
        }
      }
    }
    routes.sort(Comparator.comparingInt(route -> -route.path.replaceAll(PARAMETER, "").length()));
    return routes;
  }

  private static ApiRoute of(String verb, Class<?> resource, Method method) {
    Path own = method.getAnnotation(Path.class);
    String path =
        ROOT
            + "/"
            + resource.getAnnotation(Path.class).value()
            + (own == null ? "" : "/" + own.value());
    String addresses =
        Stream.of(path.split(PARAMETER, -1))
            .map(Pattern::quote)
            .collect(Collectors.joining("[^/]+", "", "/?"));
    return new ApiRoute(verb, path, Pattern.compile(addresses), method);
  }

  /** Those of its {@link RolesAllowed}, or else its resource's. With neither, administrators. */
  public Set<Role> roles() {
    return Stream.of(method, method.getDeclaringClass())
        .map(element -> element.getAnnotation(RolesAllowed.class))
        .filter(Objects::nonNull)
        .findFirst()
        .map(allowed -> Stream.of(allowed.value()).map(Role::of).collect(Collectors.toSet()))
        .orElse(Set.of(Role.ADMIN));
  }
}
