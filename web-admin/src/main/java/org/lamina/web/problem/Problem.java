package org.lamina.web.problem;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.json.Json;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.core.Response.Status;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Objects;
import java.util.stream.Stream;
import org.lamina.media.Refusal;

/** An error as RFC 9457 has it. */
public record Problem(int status, String detail) {
  public static final String MEDIA_TYPE = "application/problem+json";

  public static final Problem DATABASE =
      new Problem(503, "The database did not take the request; the node's log has the cause");

  /** For a failure that no code expected. */
  public static Problem of(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
            .anyMatch(SQLException.class::isInstance)
        ? DATABASE
        : of(500);
  }

  /** The HTTP status for each kind of refusal. A 401 needs its challenge as a header. */
  public static Problem of(Refusal refusal) {
    int status =
        switch (refusal.kind()) {
          case BAD_REQUEST, BAD_PARAMETER, ADDRESS_TOO_LONG, TRACK_NEEDED -> 400;
          case UNSUPPORTED_TRANSPORT, UNSUPPORTED_OPTION, UNSUPPORTED_VERSION -> 400;
          case LOGIN_NEEDED -> refusal.howToLogIn().isPresent() ? 401 : 403;
          case FORBIDDEN -> 403;
          case NOT_FOUND, OUT_OF_RANGE -> 404;
          case NOT_ACCEPTABLE -> 406;
          case WRONG_STATE -> 409;
          case GONE, UNKNOWN_VIEWING -> 410;
          case TOO_LARGE -> 413;
          case UNPLAYABLE -> 415;
          case INTERNAL_ERROR -> 500;
          case NOT_IMPLEMENTED -> 501;
          case SOURCE_FAILED -> 502;
          case NO_CAPACITY, UNAVAILABLE -> 503;
          case SOURCE_TIMED_OUT -> 504;
        };
    return new Problem(status, refusal.getMessage());
  }

  /** For an error about which only the status is known. */
  public static Problem of(int status) {
    return new Problem(
        status,
        switch (status) {
          case 401 -> "Send a user name and password with HTTP Basic";
          case 403 -> "This user may not do that";
          case 404 -> "There is nothing at this address";
          case 405 -> "This address does not take that method";
          case 406 -> "The Accept header must allow application/json, or text/csv for a report";
          case 412 ->
              "This has been changed or removed since the ETag in If-Match was given; nothing was done. GET shows it as it is now";
          case 415 ->
              "The body must be sent with Content-Type: application/json, or text/csv for a list";
          default ->
              status < 500 ? "The request is malformed" : "The node failed; its log has the cause";
        });
  }

  public String title() {
    Status known = Status.fromStatusCode(status);
    return known == null ? "Error" : known.getReasonPhrase();
  }

  public byte[] toJson() {
    return Json.createObjectBuilder()
        .add("title", title())
        .add("status", status)
        .add("detail", detail)
        .build()
        .toString()
        .getBytes(UTF_8);
  }

  public void send(HttpServletResponse response) throws IOException {
    response.setStatus(status);
    response.setContentType(MEDIA_TYPE);
    response.getOutputStream().write(toJson());
  }
}
