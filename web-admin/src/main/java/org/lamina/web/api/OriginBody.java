package org.lamina.web.api;

import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Upstream.Credentials;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.OriginSettings;
import org.lamina.node.origin.OriginUrl;
import org.lamina.node.settings.InvalidSetting;

/** An origin as a PUT or the console's form gives it. */
@Echoed({
  "name",
  "lookAheadSeconds",
  "budgetBitsPerSecond",
  "receivedBitsPerSecond",
  "roundTripMillis",
  "loss",
  "capacityBitsPerSecond",
  "state",
  "downSince",
  "downCause"
})
public record OriginBody(
    @Schema(
            description =
                "With no query or fragment; the error for an unknown scheme lists the known ones")
        @NotNull
        String url,
    @Schema(description = "For the origin's login; with password") @Nullable String username,
    @Schema(description = "May be empty", format = "password", writeOnly = true)
        @Nullable String password,
    @Valid OriginSettings settings,
    @Schema(description = "Who else may watch: networks apart by commas, or anyone")
        @Nullable String allow) {

  public Origin toOrigin(String name) {
    var origin = new Origin(name, address(), settings);
    if (origin.hasWebObjects()) {
      settings.requireNoneForRtsp();
    }
    return origin;
  }

  private OriginUrl address() {
    OriginUrl given = OriginUrl.parse(url);
    if (username == null && password == null) {
      return given;
    }
    if (given.credentials() != null) {
      throw new InvalidSetting("Give username and password in url or as fields, not both");
    }
    if (username == null) {
      throw new InvalidSetting("username is required with password");
    }
    // A GET leaves the password out, and sending its answer back must not erase it.
    if (password == null) {
      throw new InvalidSetting("password is required with username; it may be empty");
    }
    return new OriginUrl(given.url(), new Credentials(username, password));
  }
}
