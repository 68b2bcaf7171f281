package org.lamina.web.console;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.inject.Model;
import jakarta.inject.Inject;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Objects;

/** The time zone of the user's browser, or the node's if the browser names none that is known. */
@Model
public class UserZone {
  /** Set by {@code zone.js}. */
  private static final String COOKIE = "lamina-zone";

  @Inject private HttpServletRequest request;

  private ZoneId zone = ZoneId.systemDefault();

  @PostConstruct
  void read() {
    for (Cookie cookie : Objects.requireNonNullElse(request.getCookies(), new Cookie[0])) {
      if (cookie.getName().equals(COOKIE)) {
        try {
          zone = ZoneId.of(cookie.getValue());
        } catch (DateTimeException unknown) {
          zone = ZoneId.systemDefault();
        }
      }
    }
  }

  public ZoneId getId() {
    return zone;
  }

  /** For the foot of each page. */
  public String getNote() {
    ZoneId node = ZoneId.systemDefault();
    return "Times and days are in "
        + zone
        + (node.getRules().equals(zone.getRules())
            ? "."
            : ". Schedules and off-peak hours go by the node's zone, " + node + ".");
  }
}
