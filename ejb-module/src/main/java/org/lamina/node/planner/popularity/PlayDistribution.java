package org.lamina.node.planner.popularity;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * Which parts of a timeline viewers play, and how many layers they take: for one title, or for the
 * whole site on a timeline scaled from 0 to 1. The older half fades as new viewings come.
 */
final class PlayDistribution {
  private final double memory;
  private double viewings;

  /** How often each part has been played; parts that nobody has reached are left off. */
  private double[] plays = {};

  /** By the number of layers less one: how much has been played with just so many. */
  private double[] takers = {};

  /**
   * @param memory at this many viewings, every count is halved
   */
  PlayDistribution(double memory) {
    this.memory = memory;
  }

  void viewing(double weight) {
    viewings += weight;
    if (viewings >= memory) {
      viewings /= 2;
      Arrays.setAll(plays, part -> plays[part] / 2);
      Arrays.setAll(takers, layers -> takers[layers] / 2);
    }
  }

  void played(int part, double share) {
    if (part >= plays.length) {
      plays = Arrays.copyOf(plays, part + 1);
    }
    plays[part] += share;
  }

  void took(int layers, double share) {
    if (layers > takers.length) {
      takers = Arrays.copyOf(takers, layers);
    }
    takers[layers - 1] += share;
  }

  double viewings() {
    return viewings;
  }

  double plays(int part) {
    return part < plays.length ? plays[part] : 0;
  }

  double plays() {
    return Arrays.stream(plays).sum();
  }

  double takers(int layers) {
    return layers <= takers.length ? takers[layers - 1] : 0;
  }

  /**
   * The chance of each number of layers, less one, drawn towards a guess that counts as some
   * viewings. A wish for more layers than the guess has counts as one for all of them.
   */
  double[] chanceOfLayers(double[] guess, double guessWeight) {
    double all = Arrays.stream(takers).sum() + guessWeight;
    double[] chance = Arrays.stream(guess).map(share -> share * guessWeight / all).toArray();
    for (int i = 0; i < takers.length; i++) {
      chance[Math.min(i, chance.length - 1)] += takers[i] / all;
    }
    return chance;
  }

  void write(DataOutput out) throws IOException {
    out.writeDouble(viewings);
    SavedDoubles.write(out, plays);
    SavedDoubles.write(out, takers);
  }

  void read(DataInput in) throws IOException {
    viewings = in.readDouble();
    plays = SavedDoubles.read(in);
    takers = SavedDoubles.read(in);
  }
}
