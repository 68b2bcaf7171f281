package org.lamina.e2e.video;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.lamina.e2e.Node;

/** The five clips of tools/make-clips, 12 s each, made once for a build. */
final class Clips {
  static final List<String> ALL =
      List.of("lecture.mp4", "camera.mp4", "broadcast.mp4", "hevc.mp4", "isma.mp4");

  private static Path folder;

  private Clips() {}

  static synchronized Path folder() throws IOException, InterruptedException {
    if (folder == null) {
      Path made = Node.DIST.resolveSibling("clips");
      // Another JVM of the tests may be making them too.
      Command.run(
          List.of(
              "flock",
              made + ".lock",
              Node.CHECKOUT.resolve("tools/make-clips").toString(),
              made.toString()));
      folder = made;
    }
    return folder;
  }
}
