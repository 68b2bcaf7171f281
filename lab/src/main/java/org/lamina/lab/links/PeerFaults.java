package org.lamina.lab.links;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.lamina.lab.figure.Finding;

/** What a viewer sees, with the default policy, when the peer that supplies it hangs or dies. */
record PeerFaults(PeerPair pair) {
  private static final int SIGNAL_AT_SECONDS = 5;

  List<Finding> run() throws IOException, InterruptedException {
    pair.reset(false, Map.of());
    String stopped = pair.newOrigin();
    String killed = pair.newOrigin();
    TrialNode giver = pair.first();
    giver.awaitPreloads(
        List.of(giver.preload(stopped, PeerPair.CLIP), giver.preload(killed, PeerPair.CLIP)));
    pair.second().warmUp(PeerPair.CLIP);
    pair.connect();
    ProcessHandle server = giver.node().server();

    List<Finding> findings = new ArrayList<>();
    try {
      findings.addAll(watch(stopped, server, "STOP"));
    } finally {
      signal(server, "CONT");
    }
    pair.awaitPeers();
    findings.addAll(watch(killed, server, "KILL"));
    return findings;
  }

  private List<Finding> watch(String origin, ProcessHandle server, String signal)
      throws IOException, InterruptedException {
    long before = pair.taken();
    TimedPlayer client = pair.play(pair.second(), origin);
    client.playUntil(SIGNAL_AT_SECONDS);
    signal(server, signal);
    client.playToTheEnd();
    double share = (double) (pair.taken() - before) / Files.size(pair.file());
    List<Finding> findings = new ArrayList<>(client.findings("SIG" + signal));
    // Outside these bounds the signal would have interrupted nothing.
    findings.add(
        Finding.check(
                "from the peer, of the title",
                Finding.percent(share),
                "10% to 90%",
                share > 0.1 && share < 0.9)
            .about("SIG" + signal));
    return findings;
  }

  private void signal(ProcessHandle process, String name) throws IOException, InterruptedException {
    pair.workspace().run("send SIG" + name, "sh", "-c", "kill -" + name + " " + process.pid());
  }
}
