package org.lamina.e2e.security;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.lamina.e2e.Node;

/** The document at /openapi, against the API itself. */
class OpenApiIT {
  private static final Map<String, JsonObject> OPERATIONS = new TreeMap<>();
  private static JsonObject document;

  @BeforeAll
  static void read() throws Exception {
    document = Node.shared().api().get("/openapi?format=json").json();
    JsonObject paths = document.getJsonObject("paths");
    for (String path : paths.keySet()) {
      paths
          .getJsonObject(path)
          .forEach(
              (verb, operation) ->
                  OPERATIONS.put(
                      verb.toUpperCase(Locale.ROOT) + " " + path, operation.asJsonObject()));
    }
  }

  @Test
  void itListsEveryRouteWithItsLoginAndErrors() {
    assertThat(OPERATIONS.keySet()).isEqualTo(Surface.routes());
    assertThat(document.get("security")).hasToString("[{\"basic\":[]}]");
    assertThat(document.getValue("/components/securitySchemes/basic/scheme"))
        .hasToString("\"basic\"");
    assertThat(OPERATIONS.values().stream().map(one -> one.getString("operationId")))
        .doesNotHaveDuplicates();
    assertThat(OPERATIONS.values())
        .allSatisfy(
            one ->
                assertThat(one.getJsonObject("responses")).containsKeys("401", "403", "default"));
    assertThat(OPERATIONS.get("POST /api/v1/preloads").get("x-roles"))
        .hasToString("[\"admin\",\"operator\"]");
    assertThat(document.getValue("/components/schemas").asJsonObject().keySet())
        .contains("Problem", "Title")
        .containsAll(
            Pattern.compile("#/components/schemas/(\\w+)")
                .matcher(document.toString())
                .results()
                .map(reference -> reference.group(1))
                .toList());
  }

  /** A route names its fields when it is sent one that it does not know. */
  @Test
  void aBodyHasTheFieldsThatItsRouteTakes() throws Exception {
    for (String route :
        List.of(
            "PUT /api/v1/origins/{name}",
            "PUT /api/v1/peers/{name}",
            "PUT /api/v1/users/{name}",
            "PUT /api/v1/account/password",
            "PUT /api/v1/viewer-accounts/{name}",
            "PUT /api/v1/audit/retention",
            "POST /api/v1/preloads",
            "PATCH /api/v1/policy")) {
      String[] parts = route.replace("{name}", "absent").split(" ", 2);
      JsonString detail =
          Node.shared().api().send(parts[0], parts[1], "{\"?\": 1}").json().getJsonString("detail");
      List<String> fields = List.of(detail.getString().replaceFirst(".*: ", "").split(", ", -1));
      var schema = OPERATIONS.get(route).getValue("/requestBody/content/application~1json/schema");
      assertThat(schema.asJsonObject().getJsonObject("properties").keySet())
          .as(route)
          .containsExactlyInAnyOrderElementsOf(
              fields.stream().filter(field -> !field.equals("name")).toList());
    }
  }
}
