package org.lamina.adapter.delivery.rtsp.session;

import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.Response;

/**
 * The answer to a request.
 *
 * @param afterwards run once the answer has been written, so that no media overtakes it
 */
record MethodReply(Response response, Runnable afterwards) {

  static MethodReply of(Response response) {
    return new MethodReply(response, () -> {});
  }

  static MethodReply ok(Headers headers) {
    return of(Response.ok(headers));
  }
}
