package org.lamina.lab.links;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.lamina.lab.net.Host;
import org.lamina.lab.rig.Child;

/** What a node's server process holds. */
record Footprint(long threads, long descriptors, long liveHeapBytes) {
  private static final Pattern TOTAL = Pattern.compile("Total +\\d+ +(\\d+)");

  /** Makes it collect its garbage. */
  static Footprint of(Stage stage) throws IOException, InterruptedException {
    String pid = Long.toString(stage.library().node().server().pid());
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    stage.start("jcmd", Host.HERE, List.of(jcmd, pid, "GC.run")).finish("collect garbage");
    Child histogram = stage.start("jcmd", Host.HERE, List.of(jcmd, pid, "GC.class_histogram"));
    histogram.finish("count the heap");
    Matcher total = TOTAL.matcher(histogram.output());
    if (!total.find()) {
      throw histogram.failure("printed no total");
    }
    return new Footprint(count(pid, "task"), count(pid, "fd"), Long.parseLong(total.group(1)));
  }

  String growthSince(Footprint before) {
    return (threads - before.threads)
        + " threads, "
        + (descriptors - before.descriptors)
        + " descriptors, "
        + (liveHeapBytes - before.liveHeapBytes) / 1000
        + " kB of heap";
  }

  private static long count(String pid, String folder) throws IOException {
    try (Stream<Path> entries = Files.list(Path.of("/proc", pid, folder))) {
      return entries.count();
    }
  }
}
