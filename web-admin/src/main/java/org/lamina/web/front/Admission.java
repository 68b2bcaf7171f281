package org.lamina.web.front;

import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import org.lamina.node.web.rules.Fields;
import org.lamina.node.web.rules.Fields.Field;
import org.lamina.node.web.rules.WebName;
import org.lamina.node.web.rules.WebRefusal;
import org.lamina.node.web.rules.WebRequest;

/** Decides who may ask for what. Every request passes here before the cache, hit or miss. */
final class Admission {
  private Admission() {}

  /** Whoever can reach the port is admitted. */
  static WebRequest admit(HttpServletRequest request) throws WebRefusal {
    String method = request.getMethod();
    if (!method.equals("GET") && !method.equals("HEAD")) {
      throw new WebRefusal(405, "Web objects take GET and HEAD only");
    }
    // A browser marks the fetch of a worker's script so. The worker would run as the console does.
    if (request.getHeader("Service-Worker") != null) {
      throw new WebRefusal(403, "A web object cannot be a service worker");
    }
    String query = request.getQueryString();
    WebName name = WebName.parse(request.getRequestURI() + (query == null ? "" : "?" + query));
    return new WebRequest(method, name, fields(request));
  }

  private static Fields fields(HttpServletRequest request) {
    return new Fields(
        Collections.list(request.getHeaderNames()).stream()
            .flatMap(
                name ->
                    Collections.list(request.getHeaders(name)).stream()
                        .map(value -> new Field(name, value)))
            .toList());
  }
}
