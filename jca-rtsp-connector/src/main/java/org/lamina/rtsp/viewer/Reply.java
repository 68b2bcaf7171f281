package org.lamina.rtsp.viewer;

import org.lamina.rtsp.message.Headers;
import org.lamina.rtsp.message.Response;

/**
 * The answer to a request.
 *
 * @param afterwards run once the answer has been written, so that no media overtakes it
 */
record Reply(Response response, Runnable afterwards) {

  static Reply ok(Headers headers) {
    return new Reply(Response.ok(headers), () -> {});
  }
}
