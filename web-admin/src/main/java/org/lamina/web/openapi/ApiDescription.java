package org.lamina.web.openapi;

import static org.eclipse.microprofile.openapi.OASFactory.createComponents;
import static org.eclipse.microprofile.openapi.OASFactory.createInfo;
import static org.eclipse.microprofile.openapi.OASFactory.createOpenAPI;
import static org.eclipse.microprofile.openapi.OASFactory.createPathItem;
import static org.eclipse.microprofile.openapi.OASFactory.createPaths;
import static org.eclipse.microprofile.openapi.OASFactory.createSecurityRequirement;
import static org.eclipse.microprofile.openapi.OASFactory.createSecurityScheme;
import static org.eclipse.microprofile.openapi.OASFactory.createServer;

import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.ws.rs.Path;
import java.util.Comparator;
import java.util.List;
import org.eclipse.microprofile.openapi.OASModelReader;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.PathItem;
import org.eclipse.microprofile.openapi.models.Paths;
import org.eclipse.microprofile.openapi.models.security.SecurityScheme;
import org.lamina.web.api.Api;

/**
 * The OpenAPI document, built at its first request. It stands in for the server's scanner, which
 * knows nothing of bodies that are read from a stream.
 */
public class ApiDescription implements OASModelReader {
  @Override
  public OpenAPI buildModel() {
    var schemas = new Schemas();
    var operations = new Operations(schemas);
    Paths paths = createPaths();
    for (Route route : routes()) {
      PathItem item =
          paths.hasPathItem(route.path()) ? paths.getPathItem(route.path()) : createPathItem();
      item.setOperation(PathItem.HttpMethod.valueOf(route.verb()), operations.of(route));
      paths.addPathItem(route.path(), item);
    }
    SecurityScheme basic = createSecurityScheme().type(SecurityScheme.Type.HTTP).scheme("basic");
    return createOpenAPI()
        .openapi("3.0.3")
        .info(
            createInfo()
                .title("Lamina")
                .version("1")
                .description("A field with no value is left out of an answer."))
        .addServer(createServer().url("/"))
        .paths(paths)
        .components(createComponents().schemas(schemas.named()).addSecurityScheme("basic", basic))
        .addSecurityRequirement(createSecurityRequirement().addScheme("basic"));
  }

  private static List<Route> routes() {
    return CDI.current().getBeanManager().getBeans(Object.class).stream()
        .map(Bean::getBeanClass)
        .filter(type -> type.getName().startsWith(Api.class.getPackageName()))
        .filter(type -> type.isAnnotationPresent(Path.class))
        .distinct()
        .flatMap(Route::allOf)
        .sorted(Comparator.comparing(Route::path).thenComparing(Route::verb))
        .toList();
  }
}
