package org.lamina.lab.links;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.lamina.lab.rig.Node;
import org.lamina.lab.rig.OriginProcess;
import org.lamina.lab.rig.Workspace;

/**
 * What all trials of a run share.
 *
 * @param tcp the congestion control of TCP across links
 */
record Testbed(Workspace workspace, String tcp) {
  /** Ports are fixed, since the namespace is new and a kept cache must find its origin again. */
  static final int ORIGIN_PORT = 18_310;

  static final String ORIGIN = "rtsp://127.0.0.1:" + ORIGIN_PORT;

  private static final int FIRST_NODE_PORT = 18_300;

  /** The folder that the origin on loopback serves. */
  Path clips() {
    return workspace.folder().resolve("clips");
  }

  Path file(Clip clip) {
    return clips().resolve(clip.fileName());
  }

  /**
   * Starts a node without waiting.
   *
   * @param number from 0, which gives it its ports
   * @param optimizing whether it has the optimizing compiler, which takes a core from the players
   *     for most of a short run
   */
  Node startNode(String name, int number, boolean optimizing) throws IOException {
    int port = FIRST_NODE_PORT + 2 * number;
    Path home = workspace.folder().resolve(name);
    String options =
        (optimizing ? "" : "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=128m -Xms768m ")
            + "-XX:-UsePerfData";
    Map<String, String> variables = Map.of("LAMINA_BIND", "0.0.0.0", "LAMINA_JAVA_OPTS", options);
    return new Node(home, port, port + 1, variables, workspace);
  }

  /** Makes the clips, and serves them. */
  void startOrigin(List<Clip> wanted) throws IOException, InterruptedException {
    for (Clip clip : wanted) {
      clip.make(clips(), workspace);
    }
    OriginProcess.start(clips(), ORIGIN_PORT, workspace);
  }
}
