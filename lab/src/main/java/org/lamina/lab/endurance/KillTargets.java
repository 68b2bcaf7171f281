package org.lamina.lab.endurance;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.lamina.lab.rig.Node;

/** Which of a node's processes get SIGKILL. */
enum KillTargets {
  SERVER,
  SERVER_AND_POSTGRES,
  SERVER_AND_LAUNCHER,
  ALL_THREE;

  /** Finds the processes beforehand, so that the kill itself takes no time. */
  List<ProcessHandle> of(Node node) throws IOException {
    ProcessHandle launcher = node.launcher().handle();
    launcher.descendants().forEach(node.launcher()::adopt);
    List<ProcessHandle> targets = new ArrayList<>(List.of(node.server()));
    if (this == SERVER_AND_LAUNCHER || this == ALL_THREE) {
      targets.add(launcher);
    }
    if (this == SERVER_AND_POSTGRES || this == ALL_THREE) {
      ProcessHandle postgres = node.postgres();
      targets.add(postgres);
      postgres.descendants().forEach(targets::add);
    }
    return targets;
  }

  String inWords() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
