package org.lamina.lab.links;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.figure.Table;
import org.lamina.lab.rig.Checkout;
import org.lamina.lab.rig.Workspace;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code lamina bench peers}. */
@Command(
    name = "peers",
    sortOptions = false,
    description = {
      "Measures two cooperating nodes on a link between network namespaces, in about ten minutes.",
      "Needs root, or a kernel that lets users make user namespaces. Ends with status 1 if a target is missed."
    })
public final class PeersCommand implements Callable<Integer> {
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

  @Option(names = "--inside", hidden = true)
  boolean inside;

  @Spec @Nullable CommandSpec spec;

  @Override
  public Integer call() throws IOException, InterruptedException {
    PrintWriter out = requireNonNull(spec).commandLine().getOut();
    Checkout checkout = Checkout.find();
    if (!inside) {
      return Relaunch.inSandbox(spec, checkout);
    }
    Relaunch.arrive();
    try (Workspace workspace =
        keep == null ? Workspace.open(false) : Workspace.in(keep.toAbsolutePath())) {
      Site site = new Site(checkout, workspace, workspace.folder().resolve("clips"), "cubic");
      site.startOrigin(List.of(Proxies.CLIP));
      Proxies proxies = new Proxies(site);
      boolean holds = true;
      for (Part part : Part.values()) {
        if (chosen.isEmpty() || chosen.contains(part)) {
          System.err.println("Measuring " + part.name().toLowerCase(Locale.ROOT));
          List<Finding> findings =
              switch (part) {
                case TABLES -> new PeerTables(proxies, out).run();
                case COSTS -> new PeerCosts(proxies).run();
                case FAULTS -> new PeerFaults(proxies).run();
              };
          workspace.checkOpen();
          report(findings, out);
          holds &= findings.stream().allMatch(Finding::holds);
        }
      }
      return holds ? CommandLine.ExitCode.OK : CommandLine.ExitCode.SOFTWARE;
    }
  }

  private static void report(List<Finding> findings, PrintWriter out) {
    Table table = new Table("figure", "measured", "target", "");
    findings.forEach(
        finding ->
            table.add(finding.what(), finding.measured(), finding.target(), finding.verdict()));
    out.println(table.aligned());
    out.flush();
  }
}
