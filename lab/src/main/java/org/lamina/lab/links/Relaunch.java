package org.lamina.lab.links;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.lamina.lab.net.Sandbox;
import org.lamina.lab.rig.Checkout;
import org.lamina.lab.rig.Prerequisites;
import picocli.CommandLine.Model.CommandSpec;

/** Takes a command into a {@link Sandbox}, by starting it again there with {@code --inside}. */
final class Relaunch {
  private Relaunch() {}

  /** Returns the status of the command inside. */
  static int inSandbox(CommandSpec spec, Checkout checkout)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(checkout.java(spec.root().userObject().getClass()));
    command.addAll(spec.commandLine().getParseResult().originalArgs());
    command.add(command.indexOf(spec.name()) + 1, "--inside");
    return Sandbox.run(command);
  }

  /** What the command inside does first. */
  static void arrive() throws IOException, InterruptedException {
    Prerequisites.check(
        new Prerequisites.Need("iproute2", List.of("tc", "-V")),
        new Prerequisites.Need("nftables", List.of("nft", "--version")),
        new Prerequisites.Need("util-linux", List.of("nsenter", "--version")),
        new Prerequisites.Need("curl", List.of("curl", "--version")));
    Sandbox.moveIn();
  }
}
