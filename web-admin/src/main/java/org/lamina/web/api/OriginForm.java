package org.lamina.web.api;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.OriginUrl;
import org.lamina.node.settings.BitRate;
import org.lamina.node.settings.FieldType;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.settings.Schedule;
import org.lamina.rtsp.api.Upstream;
import org.lamina.rtsp.api.Upstream.Credentials;
import org.lamina.rtsp.api.Upstream.Transport;

/** The body of a PUT of an origin. A null counts as a missing field. */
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
          "name");

  /** A GET shows these, so a PUT passes over them. */
  private static final List<String> MEASURED =
      List.of(
          "lookAheadSeconds",
          "budgetBitsPerSecond",
          "receivedBitsPerSecond",
          "roundTripMillis",
          "loss",
          "capacityBitsPerSecond");

  Origin toOrigin(String name) {
    for (String field : fields.keySet()) {
      if (!KNOWN.contains(field) && !MEASURED.contains(field)) {
        throw InvalidSetting.unknownField(field, KNOWN);
      }
    }
    String ownName = text("name");
    if (ownName != null && !ownName.equals(name)) {
      throw new InvalidSetting("name must be the one in the address, or be left out");
    }
    String urlText = text("url");
    if (urlText == null) {
      throw new InvalidSetting("url is required");
    }
    OriginUrl url = OriginUrl.parse(urlText);
    Origin origin =
        new Origin(
            name,
            new Upstream(url.url(), credentials(url), transport()),
            (Integer) value("maxSessions", FieldType.INT),
            rate("bitsPerSecond"),
            Schedule.parse(Objects.requireNonNullElse(text("schedule"), "")),
            text("link"),
            rate("viewerBitsPerSecond"),
            Objects.equals(value("neverThin", FieldType.FLAG), true));
    if (origin.isWeb()
        && (origin.maxSessions() != null
            || origin.viewerBitsPerSecond() != null
            || origin.neverThin())) {
      throw new InvalidSetting(
          "maxSessions, viewerBitsPerSecond and neverThin are for rtsp origins only");
    }
    return origin;
  }

  /** A number, or text such as "1.5M". */
  private @Nullable Long rate(String field) {
    if (fields.get(field) instanceof String text) {
      return BitRate.parse(field, text);
    }
    return (Long) value(field, FieldType.LONG);
  }

  private @Nullable Credentials credentials(OriginUrl url) {
    String username = text("username");
    String password = text("password");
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
    String transport = text("transport");
    if (transport == null || transport.equalsIgnoreCase("tcp")) {
      return Transport.TCP;
    }
    if (transport.equalsIgnoreCase("udp")) {
      return Transport.UDP;
    }
    throw new InvalidSetting("transport must be one of: tcp, udp");
  }

  private @Nullable String text(String field) {
    return (String) value(field, FieldType.TEXT);
  }

  private @Nullable Object value(String field, FieldType type) {
    Object value = fields.get(field);
    return value == null ? null : type.accept(field, value);
  }
}
