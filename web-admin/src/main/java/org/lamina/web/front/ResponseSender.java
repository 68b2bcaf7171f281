package org.lamina.web.front;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import org.lamina.node.webcache.WebBean;
import org.lamina.node.webcache.rules.WebRefusal;
import org.lamina.node.webcache.rules.WebRequest;
import org.lamina.node.webcache.serve.ResponseBody;
import org.lamina.node.webcache.serve.WebResponse;
import org.lamina.web.problem.Problem;

/** Fetches the response to one request and sends it. It blocks on the origin and on the viewer. */
record ResponseSender(
    WebBean objects,
    AdmittedRequest admitted,
    HttpServletResponse response,
    AsyncContext async,
    BlockingSocket socket)
    implements Runnable {
  private static final Logger LOG = Logger.getLogger(ResponseSender.class.getName());
  private static final int CHUNK_BYTES = 32_768;
  private static final Pattern MEDIA = Pattern.compile("(?i)(video|audio)/[\\w.-]+ *(;[^,]*)?");

  @Override
  public void run() {
    WebResponse answer;
    try {
      answer = objects.answer(admitted.request());
    } catch (WebRefusal refusal) {
      if (refusal.getCause() != null) {
        warn("failed", refusal.getCause());
      }
      refuse(new Problem(refusal.status(), String.valueOf(refusal.getMessage())));
      return;
    } catch (RuntimeException e) {
      LOG.log(Level.SEVERE, "A request for a web object failed", e);
      refuse(Problem.of(500));
      return;
    }
    try (ResponseBody body = answer.body()) {
      finish(
          () -> {
            sendHead(answer);
            return sendBody(body);
          });
    }
  }

  void refuse(Problem problem) {
    finish(
        () -> {
          WebObjectServlet.refuse(problem, response);
          return true;
        });
  }

  /** Writes a response, and tells whether it is whole. */
  private interface Writing {
    boolean write() throws IOException;
  }

  private void finish(Writing writing) {
    boolean whole = false;
    try {
      whole = writing.write();
    } catch (IOException e) {
      LOG.fine(() -> "A viewer has left: " + e);
    } finally {
      if (!whole) {
        socket.breakOff();
      }
      complete();
    }
  }

  private void complete() {
    try {
      async.complete();
    } catch (IllegalStateException e) {
      LOG.fine(() -> "The server has ended the request already: " + e);
    }
  }

  private void sendHead(WebResponse answer) throws IOException {
    response.setStatus(answer.status());
    admitted
        .forViewer(answer.fields())
        .lines()
        .forEach(line -> response.addHeader(line.name(), line.value()));
    if (answer.status() == 401) {
      // Any other scheme would have the browser ask for a password in the node's name.
      response.setHeader("WWW-Authenticate", "Bearer");
    }
    if (MEDIA.matcher(answer.fields().joined("Content-Type")).matches()) {
      // The player that Chromium puts around such a file cannot load it from another origin.
      response.setHeader("Content-Security-Policy", "sandbox allow-same-origin");
    }
    response.flushBuffer();
  }

  private boolean sendBody(ResponseBody body) throws IOException {
    OutputStream out = response.getOutputStream();
    byte[] chunk = new byte[CHUNK_BYTES];
    while (true) {
      int count;
      try {
        count = body.read(chunk);
      } catch (IOException e) {
        warn("broke off", e);
        return false;
      }
      if (count < 0) {
        return true;
      }
      Optional<String> withdrawal = admitted.permit().withdrawal();
      if (withdrawal.isPresent()) {
        warn("was cut off", withdrawal.get());
        return false;
      }
      out.write(chunk, 0, count);
      out.flush();
    }
  }

  /** Logs the object's path without its query, which may hold a token. */
  private void warn(String what, Object cause) {
    WebRequest request = admitted.request();
    String path = request.name().path().split("\\?", 2)[0];
    String line =
        "The web object %s/%s %s: %s".formatted(request.name().origin(), path, what, cause);
    LOG.warning(line.replaceAll("\\p{Cc}", "?"));
  }
}
