package org.lamina.adapter.rtsp;

import io.netty.buffer.ByteBuf;

/** An RTSP request. */
public record Request(String method, String url, String version, Headers headers, String body) {
  public static final String VERSION = "RTSP/1.0";

  public Request(String method, String url, Headers headers) {
    this(method, url, VERSION, headers, "");
  }

  public ByteBuf encode() {
    return headers.encode(method + " " + url + " " + version, body);
  }
}
