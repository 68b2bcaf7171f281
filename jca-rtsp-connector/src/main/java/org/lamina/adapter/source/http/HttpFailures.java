package org.lamina.adapter.source.http;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.UnknownHostException;
import javax.net.ssl.SSLException;
import org.lamina.adapter.source.file.RefusedRead;
import org.lamina.media.Refusal;
import org.lamina.media.file.UnplayableFile;

/**
 * Puts what went wrong at a web server into refusals. None quotes a path, which may have a token.
 */
final class HttpFailures {
  private HttpFailures() {}

  static RefusedRead of(String method, int status) {
    if (Redirects.STATUSES.contains(status)) {
      return RefusedRead.denied(
          "the origin redirects to an address outside its own URL; register that address as the origin");
    }
    String cause = "the origin answered " + method + " with " + status;
    return switch (status) {
      case 403 -> new RefusedRead(Refusal.Kind.FORBIDDEN, cause);
      case 404 -> new RefusedRead(Refusal.Kind.NOT_FOUND, cause);
      case 410, 451 -> new RefusedRead(Refusal.Kind.GONE, cause);
      case 412 -> RefusedRead.changed();
      case 408, 429, 503 -> new RefusedRead(Refusal.Kind.UNAVAILABLE, cause);
      case 508 -> failed("the request has come round in a loop: the origin's URL leads to a node");
      default -> status < 500 ? RefusedRead.denied(cause) : failed(cause);
    };
  }

  static RefusedRead unanswered(IOException failure) {
    if (failure instanceof FileNotFoundException) {
      return new RefusedRead(Refusal.Kind.NOT_FOUND, String.valueOf(failure.getMessage()));
    }
    if (failure instanceof UnknownHostException) {
      return failed("the origin's host name is unknown");
    }
    if (failure instanceof InterruptedIOException) {
      return new RefusedRead(Refusal.Kind.SOURCE_TIMED_OUT, "the request to the origin timed out");
    }
    return failed(
        (failure instanceof SSLException
                ? "TLS with the origin failed: "
                : "cannot connect to the origin: ")
            + failure.getMessage());
  }

  static RefusedRead brokenOff(IOException failure) {
    return failure instanceof InterruptedIOException
        ? unanswered(failure)
        : failed("the origin broke off its response: " + failure.getMessage());
  }

  static RefusedRead failed(String cause) {
    return new RefusedRead(Refusal.Kind.SOURCE_FAILED, cause);
  }

  /**
   * Why a file is no title. Servers refuse a token in many ways, such as by 401 or by a redirect to
   * their login page. None may count as an outage, in which a token that was good still holds.
   */
  static Refusal refusal(FileAddress address, IOException failure) {
    String name = address.name();
    if (failure instanceof RefusedRead refused) {
      if (refused.isDenial() && address.session().server().judgesTokens()) {
        return new Refusal(Refusal.Kind.FORBIDDEN, refused.refusal().getMessage());
      }
      return refused.isChange()
          ? new Refusal(Refusal.Kind.UNAVAILABLE, name + " is being written or replaced")
          : refused.refusal();
    }
    return failure instanceof UnplayableFile
        ? new Refusal(Refusal.Kind.UNPLAYABLE, name + " cannot be played: " + failure.getMessage())
        : new Refusal(Refusal.Kind.INTERNAL_ERROR, "cannot read " + name + ": " + failure);
  }
}
