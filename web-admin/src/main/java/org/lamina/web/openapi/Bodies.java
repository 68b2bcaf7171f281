package org.lamina.web.openapi;

import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.media.Schema.SchemaType;
import org.lamina.node.policy.Policy;
import org.lamina.node.report.ReportQuery;
import org.lamina.node.report.Reports;
import org.lamina.web.api.OriginJson;
import org.lamina.web.api.PeerJson;
import org.lamina.web.api.PreloadJson;
import org.lamina.web.api.PreloadListJson;
import org.lamina.web.api.UsersResource.UserJson;
import org.lamina.web.api.ViewerAccountJson;

/** What the resources read from a stream or wrap in a response, and so no signature shows. */
final class Bodies {
  private static final List<Integer> PUT = List.of(200, 201);

  /** A route's statuses of success, and the type of their body. */
  record Answer(List<Integer> statuses, Type body) {}

  private Bodies() {}

  /** Of a body in JSON. */
  static Schema request(Route route) {
    Schema body = Schemas.of(SchemaType.OBJECT);
    return switch (route.key()) {
      case "PUT /origins/{name}" ->
          body.addRequired("url")
              .addProperty("url", text("rtsp, rtsps, http or https, with no query or fragment"))
              .addProperty("username", text("For the origin's login; with password"))
              .addProperty("password", secret("May be empty"))
              .addProperty(
                  "transport", choice("tcp", "udp", "http", "multicast").defaultValue("tcp"))
              .addProperty("maxSessions", whole("The most RTSP sessions to hold there at once"))
              .addProperty("bitsPerSecond", rate("The budget of its link"))
              .addProperty("schedule", text("Other budgets by time of day"))
              .addProperty("link", text("The origin whose link it shares"))
              .addProperty("viewerBitsPerSecond", rate("The cap for each viewer"))
              .addProperty("neverThin", flag("Serves every frame, slowly if need be"))
              .addProperty(
                  "tokenParameters", text("Query parameters to keep out of names and logs"))
              .addProperty("fillSpeed", whole("How many times real time a preload may ask for"))
              .addProperty("lifetimeSeconds", whole("For how long its titles are served unchecked"))
              .addProperty(
                  "allow", text("Who else may watch: networks apart by commas, or anyone"));
      case "PUT /origins/{name}/access" ->
          body.addProperty("open", flag("Lets anyone watch; then there are no rules"))
              .addProperty("networks", texts("Networks in CIDR notation"))
              .addProperty("accounts", texts("Names of viewer accounts"))
              .addProperty("signedAddresses", flag("Takes signed addresses"))
              .addProperty("peers", texts("Names of the peers that may have it"))
              .addProperty("thisMachine", flag("Lets the node's own machine watch"));
      case "POST /origins/{name}/signed-addresses" ->
          body.addRequired("path")
              .addProperty("path", text("What follows the origin's name and its slash"))
              .addProperty("prefix", text("Makes the signature good for all paths below it"))
              .addProperty("seconds", whole("For how long it is good").defaultValue(3600));
      case "PUT /viewer-accounts/{name}" ->
          body.addRequired("password").addProperty("password", secret("The viewer's"));
      case "PUT /peers/{name}" ->
          body.required(List.of("url", "secret"))
              .addProperty("url", text("The peer's RTSP address"))
              .addProperty("secret", secret("The same at both nodes"))
              .addProperty("bitsPerSecond", rate("The budget of the link to it"));
      case "POST /preloads" ->
          body.required(List.of("origin", "path"))
              .addProperty("origin", text("The origin's name"))
              .addProperty("path", text("What follows the origin's name and its slash"))
              .addProperty(
                  "seconds", Schemas.of(SchemaType.NUMBER).description("Only so much of its start"))
              .addProperty("when", choice("now", "off-peak").defaultValue("now"))
              .addProperty("pin", flag("Pins the title too"));
      case "PATCH /policy", "POST /policy/what-if" ->
          policy(true).description("The fields to change; null restores a default");
      case "PUT /audit/retention" ->
          body.addProperty("days", whole("Left out, audit rows are kept for ever"));
      case "PUT /users/{name}" ->
          body.addRequired("role")
              .addProperty("role", choice("admin", "operator", "auditor"))
              .addProperty("password", secret("Required for a new user; left out, it is kept"));
      case "PUT /account/password" ->
          body.required(List.of("currentPassword", "password"))
              .addProperty("currentPassword", secret("The one in use"))
              .addProperty("password", secret("The new one"));
      default -> body;
    };
  }

  /** Of the routes that return a {@code Response}. */
  static Optional<Answer> answer(Route route) {
    return Optional.ofNullable(
        switch (route.key()) {
          case "PUT /origins/{name}" -> new Answer(PUT, OriginJson.class);
          case "PUT /peers/{name}" -> new Answer(PUT, PeerJson.class);
          case "PUT /users/{name}" -> new Answer(PUT, UserJson.class);
          case "PUT /viewer-accounts/{name}" -> new Answer(PUT, ViewerAccountJson.class);
          case "POST /preloads/lists" -> new Answer(List.of(202), PreloadListJson.class);
          case "PUT /account/password" -> new Answer(List.of(204), void.class);
          case "POST /preloads" -> new Answer(List.of(202), PreloadJson.class);
          default -> null;
        });
  }

  /** Of the answers that are no record. */
  static Optional<Schema> shown(Route route) {
    return Optional.ofNullable(
        switch (route.key()) {
          case "GET /policy", "PATCH /policy", "POST /policy/history/{number}/roll-back" ->
              policy(false);
          case "GET /reports/{name}" ->
              Schemas.of(SchemaType.OBJECT)
                  .addProperty(
                      "items", Schemas.of(SchemaType.ARRAY).items(Schemas.of(SchemaType.OBJECT)))
                  .addProperty("next", text("The next page's after; left out on the last"));
          default -> null;
        });
  }

  /** The parameters that a route reads from the address by itself. */
  static List<String> filters(Route route) {
    return route.key().startsWith("GET /reports/{name}")
        ? Reports.ALL.stream()
            .flatMap(report -> ReportQuery.parameters(report).stream())
            .distinct()
            .toList()
        : List.of();
  }

  private static Schema policy(boolean nullable) {
    Schema policy = Schemas.of(SchemaType.OBJECT);
    for (RecordComponent field : Policy.class.getRecordComponents()) {
      policy.addProperty(field.getName(), new Schemas().of(field.getType()).nullable(nullable));
    }
    return policy;
  }

  private static Schema text(String meaning) {
    return Schemas.of(SchemaType.STRING).description(meaning);
  }

  private static Schema secret(String meaning) {
    return text(meaning).format("password").writeOnly(true);
  }

  private static Schema texts(String meaning) {
    return Schemas.of(SchemaType.ARRAY).items(Schemas.of(SchemaType.STRING)).description(meaning);
  }

  private static Schema choice(Object... values) {
    return Schemas.of(SchemaType.STRING).enumeration(List.of(values));
  }

  private static Schema whole(String meaning) {
    return Schemas.of(SchemaType.INTEGER).format("int64").description(meaning);
  }

  private static Schema flag(String meaning) {
    return Schemas.of(SchemaType.BOOLEAN).description(meaning);
  }

  private static Schema rate(String meaning) {
    return OASFactory.createSchema()
        .description(meaning)
        .addOneOf(whole("Bits a second"))
        .addOneOf(text("Such as 1.5M"));
  }
}
