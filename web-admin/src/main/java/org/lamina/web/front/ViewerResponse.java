package org.lamina.web.front;

import static java.util.Map.entry;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import org.lamina.adapter.api.HttpBody;
import org.lamina.media.Refusal;
import org.lamina.web.problem.Problem;

/** What a viewer is to be sent. Whoever takes it must close its body. */
record ViewerResponse(int status, List<Map.Entry<String, String>> fields, HttpBody body) {
  static ViewerResponse of(Refusal refusal) {
    ViewerResponse response = of(Problem.of(refusal));
    return refusal.howToLogIn().map(how -> response.with("WWW-Authenticate", how)).orElse(response);
  }

  static ViewerResponse of(Problem problem) {
    byte[] json = problem.toJson();
    var response =
        new ViewerResponse(
            problem.status(),
            List.of(
                entry("Content-Type", Problem.MEDIA_TYPE),
                entry("Content-Length", Integer.toString(json.length)),
                entry("Cache-Control", "no-store")),
            new Bytes(ByteBuffer.wrap(json)));
    return switch (problem.status()) {
      case 405 -> response.with("Allow", "GET, HEAD");
      case 503 -> response.with("Retry-After", "5");
      default -> response;
    };
  }

  static ViewerResponse of(String mediaType, ByteBuffer content) {
    return new ViewerResponse(
        200,
        List.of(
            entry("Content-Type", mediaType),
            entry("Content-Length", Integer.toString(content.remaining()))),
        new Bytes(content.duplicate()));
  }

  static ViewerResponse noContent() {
    return new ViewerResponse(204, List.of(), new Bytes(ByteBuffer.allocate(0)));
  }

  ViewerResponse with(String name, String value) {
    List<Map.Entry<String, String>> more = new ArrayList<>(fields);
    more.add(entry(name, value));
    return new ViewerResponse(status, more, body);
  }

  OptionalLong statedLength() {
    for (Map.Entry<String, String> field : fields) {
      if (field.getKey().equalsIgnoreCase("Content-Length")) {
        return OptionalLong.of(Long.parseLong(field.getValue()));
      }
    }
    return OptionalLong.empty();
  }

  /** RFC 9110, 6.4.1 and 15.3.6. */
  boolean allowsBody() {
    return status != 204 && status != 205 && status != 304;
  }

  private record Bytes(ByteBuffer rest) implements HttpBody {
    @Override
    public CompletableFuture<Optional<ByteBuffer>> next() {
      ByteBuffer piece = rest.slice();
      rest.position(rest.limit());
      return CompletableFuture.completedFuture(Optional.of(piece).filter(ByteBuffer::hasRemaining));
    }

    @Override
    public void close(boolean whole) {}
  }
}
