package org.lamina.lab.links;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.lamina.lab.net.Sandbox;
import org.lamina.lab.rig.Checkout;
import org.lamina.lab.rig.Prerequisites;
import org.lamina.lab.rig.Workspace;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command that measures in a {@link Sandbox}, where it starts itself with {@code --inside}. */
abstract class SandboxedCommand implements Callable<Integer> {
  @Option(names = "--inside", hidden = true)
  boolean inside;

  @Spec @Nullable CommandSpec spec;

  /** Runs inside the sandbox, and tells whether every target was met. */
  abstract boolean measure(Testbed testbed) throws IOException, InterruptedException;

  /** Returns the exit status of {@link #measure}. */
  int runInSandbox(@Nullable Path keep, String tcp) throws IOException, InterruptedException {
    if (!inside) {
      CommandSpec self = requireNonNull(spec);
      List<String> command = new ArrayList<>(Checkout.java(self.root().userObject().getClass()));
      command.addAll(self.commandLine().getParseResult().originalArgs());
      command.add(command.indexOf(self.name()) + 1, "--inside");
      return Sandbox.run(command);
    }
    Prerequisites.check(
        new Prerequisites.Need("iproute2", List.of("tc", "-V")),
        new Prerequisites.Need("nftables", List.of("nft", "--version")),
        new Prerequisites.Need("util-linux", List.of("nsenter", "--version")),
        new Prerequisites.Need("curl", List.of("curl", "--version")));
    Sandbox.moveIn();
    try (Workspace workspace =
        keep == null ? Workspace.open(false) : Workspace.in(keep.toAbsolutePath())) {
      return measure(new Testbed(workspace, tcp)) ? 0 : 1;
    }
  }
}
