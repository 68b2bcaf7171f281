package org.lamina.lab.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.time.Duration;
import org.lamina.lab.rig.Child;

/** Watches the UDP on a link's router, before and behind the bottleneck, through tools/udp-tap. */
public final class Tap {
  private final Child process;
  private final Capture capture = new Capture();
  private long bytesRead;

  /** Waits until the process listens. */
  public Tap(Child process) throws IOException, InterruptedException {
    this.process = process;
    process.awaitOutput("listening");
  }

  /** Seconds on the clock with which the kernel stamps packets. */
  public static double now() {
    return System.currentTimeMillis() / 1e3;
  }

  /** All that has been seen so far; a later call adds to the same capture. */
  public Capture read() throws IOException, InterruptedException {
    process.runFor(Duration.ZERO);
    try (InputStream log = Files.newInputStream(process.log())) {
      log.skipNBytes(bytesRead);
      String text = new String(log.readAllBytes(), UTF_8);
      int whole = text.lastIndexOf('\n') + 1;
      bytesRead += whole;
      text.substring(0, whole).lines().filter(line -> line.matches("\\d.*")).forEach(capture::add);
    }
    return capture;
  }
}
