package org.lamina.web.front;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.glassfish.grizzly.http.server.Request;
import org.jspecify.annotations.Nullable;

/**
 * Sends the pages' own static files, which need no login, and holds no thread for a slow reader.
 */
@WebServlet(
    urlPatterns = {"/assets/*", "/webjars/hls.js/*"},
    asyncSupported = true)
public class AssetServlet extends HttpServlet {
  private static final long serialVersionUID = 1;

  /** By their paths. All who are being sent a file share its bytes. */
  private final transient Map<String, ByteBuffer> files = new ConcurrentHashMap<>();

  @Resource private transient ManagedThreadFactory threads;

  private transient HttpDelivery delivery;

  @PostConstruct
  void start() {
    delivery = new HttpDelivery(threads);
  }

  @Override
  public void destroy() {
    delivery.close();
  }

  @Override
  protected void doHead(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    doGet(request, response);
  }

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    String path = request.getServletPath() + Objects.requireNonNullElse(request.getPathInfo(), "");
    String mediaType = getServletContext().getMimeType(path);
    ByteBuffer content = mediaType == null ? null : files.computeIfAbsent(path, this::read);
    if (content == null) {
      response.sendError(HttpServletResponse.SC_NOT_FOUND);
      return;
    }
    Request received = GrizzlySocket.beneath(request);
    var socket = new GrizzlySocket(received.getContext(), received.getRequest());
    socket.endAfter(
        delivery.serve(
            socket,
            request.getMethod().equals("HEAD"),
            () -> CompletableFuture.completedFuture(ViewerResponse.of(mediaType, content))),
        request);
  }

  /** Null if there is no such file. */
  private @Nullable ByteBuffer read(String path) {
    try (InputStream in = getServletContext().getResourceAsStream(path)) {
      if (in == null) {
        return null;
      }
      byte[] bytes = in.readAllBytes();
      return ByteBuffer.allocateDirect(bytes.length).put(bytes).flip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
