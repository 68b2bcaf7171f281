package org.lamina.lab.links;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.lamina.lab.rig.Checkout;
import org.lamina.lab.rig.Workspace;

/** A clip of tools/make-clips at some length. */
record Clip(String shape, int seconds) {
  String name() {
    return shape + "-" + seconds;
  }

  String fileName() {
    return name() + ".mp4";
  }

  int framesPerSecond() {
    return shape.equals("camera") ? 25 : 30;
  }

  int frames() {
    return seconds * framesPerSecond();
  }

  /** Makes it in a folder, unless it is there. An interrupted run leaves no part of one. */
  void make(Path folder, Workspace workspace) throws IOException, InterruptedException {
    Path file = folder.resolve(fileName());
    if (Files.exists(file)) {
      return;
    }
    Path part = folder.resolve("parts").resolve(shape + ".mp4");
    Files.deleteIfExists(part);
    String parts = folder.resolve("parts").toString();
    workspace.run(
        "make " + fileName(), Checkout.tool("make-clips"), parts, "" + seconds, shape + ".mp4");
    Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
