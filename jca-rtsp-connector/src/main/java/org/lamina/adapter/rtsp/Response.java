package org.lamina.adapter.rtsp;

import io.netty.buffer.ByteBuf;
import java.util.Optional;

/** An RTSP response. */
public record Response(int status, Headers headers, String body) {

  public static Response of(int status) {
    return new Response(status, new Headers(), "");
  }

  public static Response ok(Headers headers) {
    return new Response(200, headers, "");
  }

  public boolean succeeded() {
    return status / 100 == 2;
  }

  /** The status with its reason phrase. */
  public String statusText() {
    return status + " " + phrase();
  }

  /** The bytes that answer the request with the given CSeq. */
  public ByteBuf encode(Optional<String> cseq) {
    Headers all = new Headers();
    cseq.ifPresent(number -> all.add("CSeq", number));
    return all.add("Server", "Lamina")
        .addAll(headers)
        .encode(Request.VERSION + " " + statusText(), body);
  }

  private String phrase() {
    return switch (status) {
      case 200 -> "OK";
      case 400 -> "Bad Request";
      case 401 -> "Unauthorized";
      case 403 -> "Forbidden";
      case 404 -> "Not Found";
      case 405 -> "Method Not Allowed";
      case 406 -> "Not Acceptable";
      case 408 -> "Request Time-out";
      case 410 -> "Gone";
      case 413 -> "Request Entity Too Large";
      case 414 -> "Request-URI Too Large";
      case 415 -> "Unsupported Media Type";
      case 451 -> "Parameter Not Understood";
      case 453 -> "Not Enough Bandwidth";
      case 454 -> "Session Not Found";
      case 455 -> "Method Not Valid in This State";
      case 457 -> "Invalid Range";
      case 459 -> "Aggregate Operation Not Allowed";
      case 461 -> "Unsupported Transport";
      case 500 -> "Internal Server Error";
      case 501 -> "Not Implemented";
      case 502 -> "Bad Gateway";
      case 503 -> "Service Unavailable";
      case 504 -> "Gateway Time-out";
      case 505 -> "RTSP Version Not Supported";
      case 551 -> "Option Not Supported";
      default -> status / 100 == 3 ? "Redirection" : "Error";
    };
  }
}
