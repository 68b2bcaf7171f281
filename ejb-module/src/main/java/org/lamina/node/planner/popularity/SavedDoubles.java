package org.lamina.node.planner.popularity;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** An array of doubles in a saved state: its length in two bytes, then its values. */
final class SavedDoubles {
  private SavedDoubles() {}

  static void write(DataOutput out, double[] values) throws IOException {
    out.writeShort(values.length);
    for (double value : values) {
      out.writeDouble(value);
    }
  }

  static double[] read(DataInput in) throws IOException {
    double[] values = new double[in.readUnsignedShort()];
    for (int i = 0; i < values.length; i++) {
      values[i] = in.readDouble();
    }
    return values;
  }
}
