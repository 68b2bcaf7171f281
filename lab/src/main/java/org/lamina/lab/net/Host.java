package org.lamina.lab.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.lamina.lab.rig.Child;
import org.lamina.lab.rig.Workspace;

/**
 * A network namespace, known by a process in it.
 *
 * @param pid 0 for this process's own
 */
public record Host(long pid) {
  public static final Host HERE = new Host(0);

  /** A new namespace, which lasts as long as the workspace. */
  static Host make(Workspace workspace) throws IOException, InterruptedException {
    Child keeper =
        workspace.start(
            "host",
            new ProcessBuilder(
                "unshare",
                "--net",
                "sh",
                "-c",
                "ip link set lo up && echo ready && exec sleep infinity"));
    keeper.awaitOutput("ready");
    return new Host(keeper.handle().pid());
  }

  public ProcessBuilder process(List<String> command) {
    List<String> entry =
        pid == 0 ? List.of() : List.of("nsenter", "--net", "--target", Long.toString(pid));
    return new ProcessBuilder(Stream.concat(entry.stream(), command.stream()).toList());
  }

  /** Runs lines of the shell up to the first that fails, and returns what they print. */
  String run(String... lines) throws IOException, InterruptedException {
    String script = String.join(" && ", lines);
    Process shell = process(List.of("sh", "-c", script)).redirectErrorStream(true).start();
    String output = new String(shell.getInputStream().readAllBytes(), UTF_8);
    if (shell.waitFor() != 0) {
      throw new IOException("'" + script + "' failed: " + output.strip());
    }
    return output;
  }
}
