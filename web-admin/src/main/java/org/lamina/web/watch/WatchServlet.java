package org.lamina.web.watch;

import static java.util.Objects.requireNonNull;

import jakarta.inject.Inject;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import org.lamina.web.problem.Problem;

/**
 * The player page. It is the same for every title and tells nothing of any: its script reads the
 * address, and /hls admits or refuses the viewer.
 */
@WebServlet("/watch/*")
public class WatchServlet extends HttpServlet {
  private static final long serialVersionUID = 1;

  /*
   * A browser enforces both policies: the first names the node, and the second the paths on it.
   * One policy would have to spell out the host, which a reverse proxy may have changed.
   */
  private static final String PATHS =
      "default-src 'none'; script-src *:*/assets/watch/ *:*/webjars/hls.js/;"
          + " style-src *:*/assets/watch/; img-src *:*/assets/ data:; connect-src *:*/hls/;"
          + " media-src *:*/hls/ blob:";
  private static final String NODE =
      "default-src 'self' blob: data:; base-uri 'none'; form-action 'none'; frame-ancestors 'self'";

  @Inject private transient Embedding embedding;

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    if (!request.getMethod().equals("GET") && !request.getMethod().equals("HEAD")) {
      response.setHeader("Allow", "GET, HEAD");
      Problem.of(HttpServletResponse.SC_METHOD_NOT_ALLOWED).send(response);
      return;
    }
    String framing = (NODE + " " + String.join(" ", embedding.current().sites())).strip();
    response.setHeader("Content-Security-Policy", framing + ", " + PATHS);
    response.setContentType("text/html;charset=UTF-8");
    try (InputStream page =
        requireNonNull(getServletContext().getResourceAsStream("/WEB-INF/watch.html"))) {
      page.transferTo(response.getOutputStream());
    }
  }
}
