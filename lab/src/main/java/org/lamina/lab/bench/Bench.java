package org.lamina.lab.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.lamina.lab.bare.BareServer;
import org.lamina.lab.load.BackgroundAudience;
import org.lamina.lab.load.Transport;
import org.lamina.lab.load.Visit;
import org.lamina.lab.rig.Checkout;
import org.lamina.lab.rig.OriginProcess;
import org.lamina.lab.rig.Workspace;

/**
 * Starts the servers that the experiments need.
 *
 * @param offload whether the node and the bare server send UDP with segmentation offload
 */
record Bench(Plan plan, BenchTitles titles, Workspace workspace, boolean offload) {
  OriginProcess gstreamer() throws IOException, InterruptedException {
    return OriginProcess.start(titles.folder(), 0, workspace);
  }

  OriginProcess bare() throws IOException, InterruptedException {
    return bare(titles.files());
  }

  OriginProcess bare(List<Path> files) throws IOException, InterruptedException {
    var command = new ProcessBuilder(new ArrayList<>(Checkout.java(BareServer.class)));
    // As a baseline it needs the optimizing compiler.
    command.command().remove("-XX:TieredStopAtLevel=1");
    command.environment().put("LAMINA_UDP_OFFLOAD", Boolean.toString(offload));
    files.forEach(file -> command.command().add(file.toString()));
    return OriginProcess.of(workspace.start("bare", command));
  }

  /** Returns once all the viewers, who use TCP, have media. */
  BackgroundAudience play(List<Visit> visits) throws IOException {
    return BackgroundAudience.start(visits, Transport.TCP, plan.startLimit());
  }

  /** Measures a server that has no database, and stops it. */
  Measurement measure(
      String name, OriginProcess origin, int titleCount, Transport transport, int viewers)
      throws IOException, InterruptedException {
    var sender =
        new Sender(
            name,
            BenchTitles.at(origin.base(), 0, titleCount),
            origin.process().handle(),
            Optional.empty(),
            Optional.empty());
    Measurement result = Measurement.take(sender, transport, viewers, plan);
    origin.process().stop();
    return result;
  }
}
