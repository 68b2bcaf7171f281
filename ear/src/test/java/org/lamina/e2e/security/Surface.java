package org.lamina.e2e.security;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import jakarta.servlet.annotation.WebServlet;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.Path;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;
import org.lamina.e2e.Node;

/** All that the web application offers, found in its build. */
final class Surface {
  private static final JavaClasses CLASSES =
      new ClassFileImporter().importPath(Node.CHECKOUT.resolve("web-admin/target/classes"));

  private Surface() {}

  /** Such as {@code GET /api/v1/origins/{name}}. */
  static Set<String> routes() {
    Set<String> routes = new TreeSet<>();
    for (JavaClass resource : CLASSES) {
      for (JavaMethod method : resource.getMethods()) {
        String own = method.tryGetAnnotationOfType(Path.class).map(Path::value).orElse("");
        List<String> verbs =
            method.getAnnotations().stream()
                .flatMap(
                    note -> note.getRawType().tryGetAnnotationOfType(HttpMethod.class).stream())
                .map(HttpMethod::value)
                .toList();
        if (verbs.isEmpty() && !own.isEmpty()) {
          throw new AssertionError(method + " leads to routes that are not found here");
        }
        for (String verb : verbs) {
          String path = "/api/v1/" + resource.getAnnotationOfType(Path.class).value() + "/" + own;
          routes.add(verb + " " + path.replaceAll(":[^}]*", "").replaceAll("/+(/|$)", "$1"));
        }
      }
    }
    return routes;
  }

  /** The WAR's files outside WEB-INF, and the addresses of its servlets. */
  static List<String> pages() throws IOException {
    List<String> pages = new ArrayList<>();
    try (var ear = new ZipFile(Node.DIST.resolve("lamina.ear").toFile());
        var war = new ZipInputStream(ear.getInputStream(ear.getEntry("web-admin.war")))) {
      for (ZipEntry file = war.getNextEntry(); file != null; file = war.getNextEntry()) {
        if (!file.isDirectory() && !file.getName().matches("(WEB|META)-INF/.*")) {
          pages.add("/" + file.getName());
        }
      }
    }
    CLASSES.stream()
        .flatMap(type -> type.tryGetAnnotationOfType(WebServlet.class).stream())
        .flatMap(
            servlet -> Stream.concat(Stream.of(servlet.value()), Stream.of(servlet.urlPatterns())))
        .forEach(pattern -> pages.add(pattern.replace("*", "{name}")));
    return pages;
  }
}
