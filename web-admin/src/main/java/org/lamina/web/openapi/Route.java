package org.lamina.web.openapi;

import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.Path;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.lamina.web.api.Api;

/** A method of a resource, and its address. */
record Route(String verb, String path, Method method) {
  private static final String ROOT = Api.class.getAnnotation(ApplicationPath.class).value();

  static Stream<Route> allOf(Class<?> resource) {
    return Arrays.stream(resource.getMethods())
        .flatMap(
            method ->
                Arrays.stream(method.getAnnotations())
                    .map(note -> note.annotationType().getAnnotation(HttpMethod.class))
                    .filter(Objects::nonNull)
                    .map(verb -> new Route(verb.value(), pathOf(resource, method), method)));
  }

  /** Such as {@code PUT /origins/{name}}. */
  String key() {
    return verb + " " + path.substring(ROOT.length());
  }

  /** The first segment, such as {@code origins}. */
  String subject() {
    return path.substring(ROOT.length() + 1).split("/", 2)[0];
  }

  /** The method's, or else its resource's. */
  <T extends Annotation> Optional<T> annotation(Class<T> type) {
    return Optional.ofNullable(method.getAnnotation(type))
        .or(() -> Optional.ofNullable(method.getDeclaringClass().getAnnotation(type)));
  }

  private static String pathOf(Class<?> resource, Method method) {
    Path own = method.getAnnotation(Path.class);
    return (ROOT
            + "/"
            + resource.getAnnotation(Path.class).value()
            + "/"
            + (own == null ? "" : own.value()))
        .replaceAll("\\s*:[^}]*", "")
        .replaceAll("/+(/|$)", "$1");
  }
}
