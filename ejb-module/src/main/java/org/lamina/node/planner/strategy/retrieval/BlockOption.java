package org.lamina.node.planner.strategy.retrieval;

import java.util.Locale;
import org.lamina.node.planner.snapshot.Choice.Source;
import org.lamina.node.planner.snapshot.Choice.Way;

/**
 * One way to have a block, at one quality.
 *
 * @param name of the peer or the origin; empty for the disk
 * @param arrival in how many seconds the block could start to play
 * @param pace for how many more seconds it would take up its link
 */
public record BlockOption(
    Way way, Source source, String name, int layers, double arrival, double pace) {
  public static BlockOption cached(int layers) {
    return new BlockOption(Way.CACHED, Source.DISK, "", layers, 0, 0);
  }

  public boolean isPeer() {
    return source == Source.PEER;
  }

  String inWords() {
    String offer = layers + (layers == 1 ? " layer" : " layers");
    if (source == Source.DISK) {
      return "disk: " + offer;
    }
    String when =
        Double.isFinite(arrival) ? String.format(Locale.ROOT, " in %.1f s", arrival) : ", stalled";
    return (isPeer() ? "peer " : "origin ") + name + ": " + offer + when;
  }
}
