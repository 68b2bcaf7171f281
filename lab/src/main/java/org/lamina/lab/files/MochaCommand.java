package org.lamina.lab.files;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.rig.Node;
import org.lamina.lab.rig.Prerequisites;
import org.lamina.lab.rig.Workspace;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code lamina bench mocha}. */
@Command(
    name = "mocha",
    sortOptions = false,
    description = {
      "Measures a node whose titles are files at nginx.",
      "Ends with status 1 if a target is missed."
    })
public final class MochaCommand implements Callable<Integer> {
  enum Part {
    LAYERS,
    LONG
  }

  @Option(
      names = "--only",
      paramLabel = "layers|long",
      description =
          "layers: Mocha's experiment, beside the simulator and nginx's slice cache; long: the first picture of files of 3 and 30 hours.")
  @Nullable Part only;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "Over which the experiment's viewers arrive (${DEFAULT-VALUE}).")
  int seconds = 120;

  @Option(
      names = "--policy",
      paramLabel = "FIELD=VALUE",
      description = "A field of the policy, such as replacement=rejaie or prefetch=mocha.")
  Map<String, String> policy = new HashMap<>();

  @Option(
      names = "--keep",
      description = "Keep the run's folder, with the logs and the node's home.")
  boolean keep;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (seconds < 10 || seconds > 86_400) {
      throw new IOException("--seconds must be from 10 to 86400");
    }
    Prerequisites.check(NginxOrigin.NEED);
    try (Workspace workspace = Workspace.open(keep)) {
      System.err.println("Preparing titles");
      var trial = new MochaTrial(workspace, Map.copyOf(policy));
      var starts = new LongFileStarts(workspace);
      long titleBytes = trial.prepare();
      if (only != Part.LAYERS) {
        starts.prepare();
      }
      var nginx = new NginxOrigin(workspace, MochaTrial.disk(titleBytes));
      Node node = Node.start(workspace, Map.of());
      boolean holds = true;
      if (only != Part.LONG) {
        System.err.println("Running Mocha's experiment");
        holds = Finding.print(trial.run(node, nginx, titleBytes, seconds));
      }
      if (only != Part.LAYERS) {
        System.err.println("Starting long files");
        holds &= Finding.print(starts.run(node, nginx));
      }
      return holds ? CommandLine.ExitCode.OK : CommandLine.ExitCode.SOFTWARE;
    }
  }
}
