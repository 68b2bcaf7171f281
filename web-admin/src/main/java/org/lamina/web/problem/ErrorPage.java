package org.lamina.web.problem;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** Replaces the server's error pages, which show its version and stack traces. */
@WebServlet("/error")
public class ErrorPage extends HttpServlet {
  private static final long serialVersionUID = 1;

  // Only fixed text goes in here, nothing from the request.
  private static final String PAGE =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head><title>%1$s · Lamina</title><link rel="stylesheet" href="/assets/console.css"></head>
      <body class="lone"><main class="card">
      <h1>%1$s</h1><p>%2$s.</p><p><a href="/">Go to the console</a></p>
      </main></body>
      </html>
      """;

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    Object code = request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE);
    int status = code instanceof Integer given ? given : 404;
    show(
        status == 500
                && request.getAttribute(RequestDispatcher.ERROR_EXCEPTION)
                    instanceof Throwable failure
            ? Problem.of(failure)
            : Problem.of(status),
        request,
        response);
  }

  /** A page for a browser, else JSON. The problem must hold no text from the request. */
  public static void show(Problem problem, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    String accept = request.getHeader("Accept");
    Object failed = request.getAttribute(RequestDispatcher.ERROR_REQUEST_URI);
    boolean api =
        (failed instanceof String uri ? uri : request.getRequestURI()).startsWith("/api/");
    if (api || accept == null || !accept.contains("text/html")) {
      problem.send(response);
      return;
    }
    response.setStatus(problem.status());
    response.setContentType("text/html;charset=UTF-8");
    response
        .getOutputStream()
        .write(PAGE.formatted(problem.title(), problem.detail()).getBytes(UTF_8));
  }
}
