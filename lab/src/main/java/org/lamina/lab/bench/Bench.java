package org.lamina.lab.bench;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.lamina.lab.load.Audience;
import org.lamina.lab.load.Transport;
import org.lamina.lab.load.Visit;
import org.lamina.lab.rig.Checkout;
import org.lamina.lab.rig.Origin;
import org.lamina.lab.rig.Workspace;

/** Measures one sender at a time, with no other server running. */
record Bench(Checkout checkout, Plan plan, Titles titles, Workspace workspace) {
  private static final Duration FILL_GRACE = Duration.ofSeconds(30);

  Measurement gstreamer(int viewers) throws IOException, InterruptedException {
    Origin origin = Origin.start(checkout, titles.folder(), workspace);
    Measurement result =
        measure(
            new Sender("GStreamer", origin.base(), origin.process().handle(), Optional.empty()),
            viewers);
    origin.process().stop();
    return result;
  }

  Measurement lamina(int viewers) throws IOException, InterruptedException {
    Origin origin = Origin.start(checkout, titles.folder(), workspace);
    System.err.println("Starting a node");
    MeasuredNode node = new MeasuredNode(checkout, origin, workspace);
    Sender sender = node.awaitReady();
    System.err.println(
        "Filling its cache by playing each title once, " + plan.titleLength().toSeconds() + " s");
    playWhole(titles.at(node.base()));
    node.awaitCached(titles);
    // With the origin gone, whatever the viewers receive came from the cache.
    origin.process().stop();
    Measurement result = measure(sender, viewers);
    node.stop();
    return result;
  }

  private void playWhole(List<URI> urls) throws IOException {
    List<Visit> visits =
        urls.stream().map(url -> new Visit(url, Duration.ZERO, Duration.ZERO)).toList();
    try (Audience audience = new Audience(visits, Transport.TCP)) {
      Map<String, Long> faults = audience.playToTheEnd(plan.titleLength().plus(FILL_GRACE));
      if (!faults.isEmpty()) {
        throw new IOException("titles did not play to their end: " + Report.causes(faults));
      }
      if (audience.tally().gaps() > 0) {
        throw new IOException("viewers lost packets while the cache was filled");
      }
    }
  }

  private Measurement measure(Sender sender, int viewers) throws IOException {
    System.err.println(
        "Measuring " + sender.name() + " with " + viewers + " viewers over " + plan.transport());
    return Measurement.take(sender, viewers, titles, plan);
  }
}
