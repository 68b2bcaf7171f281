package org.lamina.web.openapi;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;
import static org.eclipse.microprofile.openapi.OASFactory.createAPIResponse;
import static org.eclipse.microprofile.openapi.OASFactory.createAPIResponses;
import static org.eclipse.microprofile.openapi.OASFactory.createContent;
import static org.eclipse.microprofile.openapi.OASFactory.createHeader;
import static org.eclipse.microprofile.openapi.OASFactory.createMediaType;
import static org.eclipse.microprofile.openapi.OASFactory.createParameter;

import jakarta.ws.rs.core.Response.Status;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBodySchema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.Operation;
import org.eclipse.microprofile.openapi.models.PathItem;
import org.eclipse.microprofile.openapi.models.media.Content;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.media.Schema.SchemaType;
import org.eclipse.microprofile.openapi.models.parameters.Parameter;
import org.eclipse.microprofile.openapi.models.responses.APIResponse;
import org.eclipse.microprofile.openapi.models.responses.APIResponses;
import org.lamina.node.report.ReportQuery;
import org.lamina.node.report.Reports;
import org.lamina.node.user.Role;
import org.lamina.web.api.Versioned;
import org.lamina.web.problem.Problem;
import org.lamina.web.security.ApiRoute;

/**
 * Completes what Payara's scanner finds, which is the routes with their parameters and media types.
 * It adds the statuses, roles and ETags, and replaces the schemas: the scanner takes every list's
 * items, a UUID, an instant and any record from outside the WAR for "object".
 *
 * <p>The scanner fails on a record of the WAR with a standard constraint such as {@code @Min} or
 * {@code @Max} on a component; {@code @Between} is safe.
 */
public class DocumentFilter implements OASFilter {
  private static final Map<String, String> ERRORS =
      Map.of(
          "401", "No user name and password, or wrong ones",
          "403", "The user has none of the roles in x-roles",
          "429", "Too many wrong passwords; Retry-After says for how many seconds",
          "default", "Any other error; detail names its cause");

  private final Schemas schemas = new Schemas();

  /** Every error's body. */
  record ProblemJson(String title, int status, String detail) {}

  @Override
  public void filterOpenAPI(OpenAPI document) {
    // In a fixed order, which decides the names of two schemas with one simple name.
    for (ApiRoute route :
        ApiRoute.all().stream()
            .sorted(comparing(ApiRoute::path).thenComparing(ApiRoute::verb))
            .toList()) {
      PathItem item = document.getPaths().getPathItem(route.path());
      complete(
          requireNonNull(item.getOperations().get(PathItem.HttpMethod.valueOf(route.verb()))),
          route);
    }
    document.getComponents().setSchemas(schemas.named());
  }

  private void complete(Operation operation, ApiRoute route) {
    String words = operation.getOperationId().replaceAll("([A-Z])", " $1").toLowerCase(Locale.ROOT);
    operation
        .summary(Character.toUpperCase(words.charAt(0)) + words.substring(1))
        .addTag(route.path().substring(ApiRoute.ROOT.length() + 1).split("/", 2)[0]);
    operation.addExtension("x-roles", route.roles().stream().sorted().map(Role::id).toList());
    if (operation.getRequestBody() != null) {
      setSchema(operation.getRequestBody().required(true).getContent(), body(route.method()));
    }
    if (operation.getParameters() != null) {
      operation.getParameters().forEach(parameter -> restoreNumber(parameter.getSchema()));
    }
    if (route.path().startsWith(ApiRoute.ROOT + "/reports/{name}")) {
      Reports.ALL.stream()
          .flatMap(report -> ReportQuery.parameters(report).stream())
          .distinct()
          .forEach(filter -> operation.addParameter(parameter(filter, Parameter.In.QUERY)));
    }
    APIResponses responses = successes(operation, route.method());
    ERRORS.forEach((status, meaning) -> responses.addAPIResponse(status, problem(meaning)));
    if (route.method().isAnnotationPresent(Versioned.class) && !route.verb().equals("GET")) {
      operation.addParameter(
          parameter("If-Match", Parameter.In.HEADER)
              .description("An ETag; the change is made only if that is still the present one"));
      responses.addAPIResponse(
          "412", problem("It has changed since the ETag in If-Match was given"));
    }
    operation.setResponses(responses);
  }

  private Schema body(Method method) {
    RequestBodySchema patched = method.getAnnotation(RequestBodySchema.class);
    if (patched != null) {
      Schema patch = schemas.fields(patched.value());
      patch.getProperties().values().forEach(field -> field.nullable(true));
      return patch.description("The fields to change; null restores a default");
    }
    return Stream.of(method.getParameterTypes())
        .filter(Class::isRecord)
        .findFirst()
        .map(schemas::fields)
        .orElseGet(OASFactory::createSchema);
  }

  /** A PUT that may answer 201 answers 200 if the thing was there. */
  private APIResponses successes(Operation operation, Method method) {
    APIResponseSchema stated = method.getAnnotation(APIResponseSchema.class);
    Type answer = stated == null ? method.getGenericReturnType() : stated.value();
    if (answer == void.class) {
      return createAPIResponses()
          .addAPIResponse("204", createAPIResponse().description("No Content"));
    }
    String status = stated == null ? "200" : stated.responseCode();
    Content content =
        operation.getResponses().getAPIResponses().values().iterator().next().getContent();
    setSchema(content, schemas.of(answer));
    APIResponses responses = createAPIResponses();
    for (String code : status.equals("201") ? List.of("200", status) : List.of(status)) {
      APIResponse response =
          createAPIResponse()
              .description(Status.fromStatusCode(Integer.parseInt(code)).getReasonPhrase());
      if (method.isAnnotationPresent(Versioned.class)) {
        response.addHeader(
            "ETag",
            createHeader()
                .description("The version of its settings, for If-Match")
                .schema(Schemas.of(SchemaType.STRING)));
      }
      responses.addAPIResponse(code, response.content(content));
    }
    return responses;
  }

  private APIResponse problem(String meaning) {
    return createAPIResponse()
        .description(meaning)
        .content(
            createContent()
                .addMediaType(
                    Problem.MEDIA_TYPE, createMediaType().schema(schemas.of(ProblemJson.class))));
  }

  private static void setSchema(Content content, Schema ofJson) {
    content
        .getMediaTypes()
        .forEach(
            (type, media) ->
                media.setSchema(type.contains("json") ? ofJson : Schemas.of(SchemaType.STRING)));
  }

  /** The resources take numbers as text, so as to name a wrong one. */
  private static void restoreNumber(Schema parameter) {
    if (parameter.getDefaultValue() instanceof String text && text.matches("[0-9]+")) {
      parameter.type(SchemaType.INTEGER).defaultValue(Integer.valueOf(text));
    }
  }

  private static Parameter parameter(String name, Parameter.In where) {
    return createParameter().name(name).in(where).schema(Schemas.of(SchemaType.STRING));
  }
}
