package org.lamina.web.api;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.api.Upstream.Credentials;
import org.lamina.adapter.api.Upstream.Transport;
import org.lamina.node.access.Allow;
import org.lamina.node.origin.Dialects;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.OriginUrl;
import org.lamina.node.settings.FieldType;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.settings.Schedule;

/** The body of a PUT of an origin. */
record OriginForm(Map<String, @Nullable Object> fields) {
  private static final List<String> KNOWN =
      List.of(
          "url",
          "username",
          "password",
          "transport",
          "maxSessions",
          "bitsPerSecond",
          "schedule",
          "link",
          "viewerBitsPerSecond",
          "neverThin",
          "tokenParameters",
          "fillSpeed",
          "lifetimeSeconds",
          "allow",
          "name");

  private static final List<String> MEASURED =
      List.of(
          "lookAheadSeconds",
          "budgetBitsPerSecond",
          "receivedBitsPerSecond",
          "roundTripMillis",
          "loss",
          "capacityBitsPerSecond",
          "state",
          "downSince",
          "downCause");

  Origin toOrigin(String name) {
    form().check(name, KNOWN, MEASURED);
    OriginUrl url = OriginUrl.parse(form().required("url"));
    Origin origin =
        new Origin(
            name,
            new Upstream(url.url(), credentials(url), transport(), dialect()),
            (Integer) form().value("maxSessions", FieldType.INT),
            form().rate("bitsPerSecond"),
            Schedule.parse(Objects.requireNonNullElse(form().text("schedule"), "")),
            form().text("link"),
            form().rate("viewerBitsPerSecond"),
            Objects.equals(form().value("neverThin", FieldType.FLAG), true));
    if (!origin.hasTitles()
        && (origin.maxSessions() != null
            || origin.viewerBitsPerSecond() != null
            || origin.neverThin())) {
      throw new InvalidSetting(
          "maxSessions, viewerBitsPerSecond and neverThin are for rtsp origins only");
    }
    if (!origin.hasTitles() && !origin.upstream().dialect().equals(Dialect.PLAIN)) {
      throw new InvalidSetting(
          "tokenParameters, fillSpeed and lifetimeSeconds are for rtsp origins only");
    }
    return origin;
  }

  /** Empty if who may watch is to stay as it is. */
  Optional<Allow> allow() {
    return Optional.ofNullable(form().text("allow")).map(Allow::parse);
  }

  private Dialect dialect() {
    return Dialects.of(
        form().text("tokenParameters"),
        (Integer) form().value("fillSpeed", FieldType.INT),
        (Long) form().value("lifetimeSeconds", FieldType.LONG));
  }

  private @Nullable Credentials credentials(OriginUrl url) {
    String username = form().text("username");
    String password = form().text("password");
    if (username == null && password == null) {
      return url.credentials();
    }
    if (url.credentials() != null) {
      throw new InvalidSetting("Give username and password in url or as fields, not both");
    }
    if (username == null) {
      throw new InvalidSetting("username is required with password");
    }
    // A GET leaves the password out, and sending its answer back must not erase it.
    if (password == null) {
      throw new InvalidSetting("password is required with username; it may be empty");
    }
    return new Credentials(username, password);
  }

  private Transport transport() {
    String given = Objects.requireNonNullElse(form().text("transport"), "tcp");
    return Arrays.stream(Transport.values())
        .filter(transport -> transport.name().equalsIgnoreCase(given))
        .findFirst()
        .orElseThrow(
            () -> new InvalidSetting("transport must be one of: tcp, udp, http, multicast"));
  }

  private Form form() {
    return new Form(fields);
  }
}
