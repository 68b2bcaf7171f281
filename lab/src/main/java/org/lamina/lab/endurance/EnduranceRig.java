package org.lamina.lab.endurance;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.lamina.lab.rig.Node;
import org.lamina.lab.rig.NodeDatabase;
import org.lamina.lab.rig.OriginProcess;
import org.lamina.lab.rig.Prerequisites;
import org.lamina.lab.rig.Workspace;

/** The stock origin with more titles than the cache holds, and a home for a node in front of it. */
record EnduranceRig(Workspace workspace, OriginProcess origin) {
  static final int TITLE_SECONDS = 30;
  private static final int TITLES = 8;

  /** About a third of the titles. */
  private static final long CACHE_BYTES = 4_000_000;

  /** Short GOPs: with a second or more, the stock origin stalls at some seeks. */
  private static final String ENCODE =
      "-f lavfi -i testsrc2=size=320x180:rate=24 -f lavfi -i sine=r=48000 -t "
          + TITLE_SECONDS
          + " -pix_fmt yuv420p -c:v libx264 -preset veryfast -b:v 350k"
          + " -x264-params keyint=12:scenecut=0:bframes=3:b-adapt=0 -c:a aac -b:a 32k";

  static EnduranceRig build(Workspace workspace) throws IOException, InterruptedException {
    Prerequisites.check();

    Path clips = Files.createDirectory(workspace.folder().resolve("clips"));
    workspace.encode(clips.resolve("0.mp4"), ENCODE);
    for (int title = 1; title < TITLES; title++) {
      Files.copy(clips.resolve("0.mp4"), clips.resolve(title + ".mp4"));
    }
    return new EnduranceRig(workspace, OriginProcess.start(clips, 0, workspace, "--live"));
  }

  /** Starts a node on the home, and waits until it serves. */
  Node start(String javaOptions) throws IOException, InterruptedException {
    var variables = Map.of("LAMINA_JAVA_OPTS", "-XX:TieredStopAtLevel=1 " + javaOptions);
    var node = Node.start(workspace, variables);
    node.launcher().awaitOutput("is ready");
    return node;
  }

  /** Registers the origin and limits the cache. A restarted node keeps both. */
  void configure(Node node) throws IOException, InterruptedException {
    node.call("PUT", "origins/stock", Map.of("url", origin.base().toString()));
    node.call("PATCH", "policy", Map.of("cacheBytes", CACHE_BYTES));
  }

  /** A random title. Two in three viewers get the first, which therefore stays cached. */
  static URI title(Node node, Random random) {
    int title = random.nextInt(3) > 0 ? 0 : random.nextInt(1, TITLES);
    return node.title("127.0.0.1", "stock/" + title + ".mp4");
  }

  static URI live(Node node) {
    return node.title("127.0.0.1", "stock/live");
  }

  /** Prints what the cache did, and returns what the load failed to bring about. */
  List<String> checkLoad() throws IOException {
    Map<String, Long> work =
        NodeDatabase.numbers(
            workspace.home(),
            """
            select 'bytes from the cache', sum(cached_bytes) from viewing
            union all select 'bytes from the origin', sum(bytes - cached_bytes) from viewing
            union all select 'evicted segments', sum(segments) from eviction where cause = 'space'
            """);
    work.forEach((what, count) -> System.out.println(what + ": " + count));
    return work.entrySet().stream()
        .filter(count -> count.getValue() == 0)
        .map(count -> "the load was too light: no " + count.getKey())
        .toList();
  }
}
