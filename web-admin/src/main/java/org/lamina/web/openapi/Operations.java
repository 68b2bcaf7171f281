package org.lamina.web.openapi;

import static org.eclipse.microprofile.openapi.OASFactory.createAPIResponse;
import static org.eclipse.microprofile.openapi.OASFactory.createAPIResponses;
import static org.eclipse.microprofile.openapi.OASFactory.createContent;
import static org.eclipse.microprofile.openapi.OASFactory.createMediaType;
import static org.eclipse.microprofile.openapi.OASFactory.createOperation;
import static org.eclipse.microprofile.openapi.OASFactory.createParameter;
import static org.eclipse.microprofile.openapi.OASFactory.createRequestBody;

import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.models.Operation;
import org.eclipse.microprofile.openapi.models.media.Content;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.media.Schema.SchemaType;
import org.eclipse.microprofile.openapi.models.parameters.Parameter;
import org.eclipse.microprofile.openapi.models.responses.APIResponse;
import org.eclipse.microprofile.openapi.models.responses.APIResponses;
import org.lamina.node.user.Role;
import org.lamina.web.api.Versioned;
import org.lamina.web.security.Permissions;

/** Describes a route by its method's signature, and by {@link Bodies} where that says nothing. */
final class Operations {
  private static final String[] PROBLEM = {org.lamina.web.problem.Problem.MEDIA_TYPE};
  private static final Map<String, String> ERRORS =
      new TreeMap<>(
          Map.of(
              "401", "No user name and password, or wrong ones",
              "403", "The user has none of the roles in x-roles",
              "429", "Too many wrong passwords; Retry-After says for how many seconds",
              "default", "Any other error; detail names its cause"));

  private final Schemas schemas;

  /** Every error's body. */
  record Problem(String title, int status, String detail) {}

  Operations(Schemas schemas) {
    this.schemas = schemas;
  }

  Operation of(Route route) {
    String name = route.method().getName();
    String words = name.replaceAll("([A-Z])", " $1").toLowerCase(Locale.ROOT);
    Operation operation =
        createOperation()
            .operationId(name)
            .summary(Character.toUpperCase(words.charAt(0)) + words.substring(1))
            .addTag(route.subject())
            .responses(responses(route));
    operation.addExtension(
        "x-roles",
        Permissions.of(route.verb(), route.path(), route.path()).stream()
            .sorted()
            .map(Role::id)
            .toList());
    for (java.lang.reflect.Parameter given : route.method().getParameters()) {
      PathParam inPath = given.getAnnotation(PathParam.class);
      QueryParam inQuery = given.getAnnotation(QueryParam.class);
      if (inPath != null) {
        operation.addParameter(parameter(inPath.value(), Parameter.In.PATH, "").required(true));
      } else if (inQuery != null) {
        DefaultValue otherwise = given.getAnnotation(DefaultValue.class);
        operation.addParameter(
            parameter(
                inQuery.value(), Parameter.In.QUERY, otherwise == null ? "" : otherwise.value()));
      } else if (given.getType() == InputStream.class) {
        String[] types =
            route.annotation(Consumes.class).map(Consumes::value).orElseGet(Operations::json);
        operation.requestBody(
            createRequestBody().required(true).content(content(types, Bodies.request(route))));
      }
    }
    if (route.annotation(Versioned.class).isPresent() && !route.verb().equals("GET")) {
      operation.addParameter(
          parameter("If-Match", Parameter.In.HEADER, "")
              .description("An ETag; the change is made only if that is still the present one"));
      operation
          .getResponses()
          .addAPIResponse(
              "412",
              createAPIResponse()
                  .description("It has changed since the ETag in If-Match was given")
                  .content(content(PROBLEM, schemas.of(Problem.class))));
    }
    Bodies.filters(route)
        .forEach(filter -> operation.addParameter(parameter(filter, Parameter.In.QUERY, "")));
    return operation;
  }

  private APIResponses responses(Route route) {
    APIResponses responses = createAPIResponses();
    Type returned = route.method().getGenericReturnType();
    Bodies.Answer answer =
        Bodies.answer(route)
            .orElse(new Bodies.Answer(List.of(returned == void.class ? 204 : 200), returned));
    String[] types =
        route.annotation(Produces.class).map(Produces::value).orElseGet(Operations::json);
    for (int status : answer.statuses()) {
      APIResponse response =
          createAPIResponse().description(Response.Status.fromStatusCode(status).getReasonPhrase());
      if (answer.body() != void.class) {
        response.content(
            content(types, Bodies.shown(route).orElseGet(() -> schemas.of(answer.body()))));
      }
      if (route.annotation(Versioned.class).isPresent() && answer.body() != void.class) {
        response.addHeader(
            "ETag",
            OASFactory.createHeader()
                .description("The version of its settings, for If-Match")
                .schema(Schemas.of(SchemaType.STRING)));
      }
      responses.addAPIResponse(Integer.toString(status), response);
    }
    ERRORS.forEach(
        (status, meaning) ->
            responses.addAPIResponse(
                status,
                createAPIResponse()
                    .description(meaning)
                    .content(content(PROBLEM, schemas.of(Problem.class)))));
    return responses;
  }

  /** The resources take numbers as text, so as to name a wrong one. */
  private static Parameter parameter(String name, Parameter.In where, String otherwise) {
    Schema schema = Schemas.of(SchemaType.STRING);
    if (otherwise.matches("[0-9]+")) {
      schema.type(SchemaType.INTEGER).defaultValue(Integer.valueOf(otherwise));
    } else if (!otherwise.isEmpty()) {
      schema.defaultValue(otherwise);
    }
    return createParameter().name(name).in(where).schema(schema);
  }

  private static Content content(String[] types, Schema ofJson) {
    Content content = createContent();
    for (String type : types) {
      Schema schema = type.contains("json") ? ofJson : Schemas.of(SchemaType.STRING);
      content.addMediaType(type, createMediaType().schema(schema));
    }
    return content;
  }

  private static String[] json() {
    return new String[] {MediaType.APPLICATION_JSON};
  }
}
