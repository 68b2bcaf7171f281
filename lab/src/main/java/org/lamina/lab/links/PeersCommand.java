package org.lamina.lab.links;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.lamina.lab.figure.Finding;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code lamina bench peers}. */
@Command(
    name = "peers",
    sortOptions = false,
    description = {
      "Measures two cooperating nodes on a link between network namespaces, in about ten minutes.",
      "Needs root, or a kernel that lets users make user namespaces. Ends with status 1 if a target is missed."
    })
public final class PeersCommand extends SandboxedCommand {
  /** In the order in which they run: the last one kills a node. */
  enum Part {
    TABLES,
    COSTS,
    FAULTS
  }

  @Parameters(paramLabel = "EXPERIMENT", description = "tables, costs or faults (all).")
  List<Part> chosen = new ArrayList<>();

  @Option(
      names = "--keep",
      paramLabel = "FOLDER",
      description = "Keep the clip, the logs and the nodes' homes there, and use them again.")
  @Nullable Path keep;

  @Override
  public Integer call() throws IOException, InterruptedException {
    return runInSandbox(keep, "cubic");
  }

  @Override
  boolean measure(Testbed testbed) throws IOException, InterruptedException {
    testbed.startOrigin(List.of(PeerPair.CLIP));
    PeerPair pair = new PeerPair(testbed);
    boolean holds = true;
    for (Part part : Part.values()) {
      if (chosen.isEmpty() || chosen.contains(part)) {
        System.err.println("Measuring " + part.name().toLowerCase(Locale.ROOT));
        List<Finding> findings =
            switch (part) {
              case TABLES -> new PeerTables(pair).run();
              case COSTS -> new PeerCosts(pair).run();
              case FAULTS -> new PeerFaults(pair).run();
            };
        testbed.workspace().checkOpen();
        holds &= Finding.print(findings);
      }
    }
    return holds;
  }
}
