package org.lamina.lab.rig;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a server's process holds.
 *
 * @param objects the number of live objects of each class
 */
public record ResourceUse(Map<Resource, Long> totals, Map<String, Long> objects) {
  /** The option that {@link #take} needs in the server's JVM. */
  public static final String TRACK_NATIVE_MEMORY = "-XX:NativeMemoryTracking=summary";

  /** For exact counts, in which soft references and dead space would be noise. */
  public static final String JAVA_OPTIONS =
      TRACK_NATIVE_MEMORY + " -XX:SoftRefLRUPolicyMSPerMB=0 -XX:MarkSweepDeadRatio=0";

  /** A total, and by how much it may grow. docs/internals/testing.md gives the reasons. */
  public enum Resource {
    HEAP("live heap, bytes", 2 << 20),
    DIRECT("direct memory, bytes", 8 << 20),
    SEGMENTS("mapped segment files", 0),
    MAPPINGS("mappings", 128),
    DESCRIPTORS("descriptors", 32),
    THREADS("threads", 32);

    public final String label;
    public final long tolerance;

    Resource(String label, long tolerance) {
      this.label = label;
      this.tolerance = tolerance;
    }
  }

  private static final Pattern CLASS = Pattern.compile("(?m)^ *\\d+: +(\\d+) +\\d+ +(\\S+)");
  private static final Pattern HEAP = Pattern.compile("(?m)^Total +\\d+ +(\\d+)");

  /** All that Unsafe has allocated: for the JDK's direct buffers, and for Netty's own. */
  private static final Pattern DIRECT =
      Pattern.compile("Other \\(reserved=\\d+B?, committed=(\\d+)");

  public static ResourceUse take(ProcessHandle server, Workspace workspace)
      throws IOException, InterruptedException {
    ResourceUse census = withoutDirectMemory(server, workspace);
    String summary = jcmd(server, workspace, "VM.native_memory summary scale=b");
    census.totals.put(Resource.DIRECT, number(DIRECT, summary));
    return census;
  }

  /** For a server that runs without {@link #TRACK_NATIVE_MEMORY}. */
  public static ResourceUse withoutDirectMemory(ProcessHandle server, Workspace workspace)
      throws IOException, InterruptedException {
    // Under Shenandoah a histogram collects nothing. The first collection sets the cleaners off.
    jcmd(server, workspace, "GC.run");
    jcmd(server, workspace, "GC.run");
    String histogram = jcmd(server, workspace, "GC.class_histogram");
    Map<String, Long> objects = new HashMap<>();
    CLASS
        .matcher(histogram)
        .results()
        .forEach(row -> objects.merge(row.group(2), Long.valueOf(row.group(1)), Long::sum));
    Map<Resource, Long> totals = new EnumMap<>(Resource.class);
    totals.put(Resource.HEAP, number(HEAP, histogram));
    totals.put(Resource.SEGMENTS, mappedSegments(server));
    totals.put(Resource.MAPPINGS, (long) Files.readAllLines(proc(server, "maps")).size());
    totals.put(Resource.DESCRIPTORS, entries(proc(server, "fd")));
    totals.put(Resource.THREADS, entries(proc(server, "task")));
    return new ResourceUse(totals, objects);
  }

  public static long mappedSegments(ProcessHandle server) throws IOException {
    return Files.readAllLines(proc(server, "maps")).stream()
        .filter(line -> line.contains(".seg"))
        .count();
  }

  public long total(Resource resource) {
    return totals.getOrDefault(resource, 0L);
  }

  public long growthSince(ResourceUse before, Resource resource) {
    return total(resource) - before.total(resource);
  }

  private static Path proc(ProcessHandle server, String name) {
    return Path.of("/proc", Long.toString(server.pid()), name);
  }

  private static long entries(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.count();
    }
  }

  private static long number(Pattern pattern, String text) throws IOException {
    Matcher found = pattern.matcher(text);
    if (!found.find()) {
      throw new IOException("jcmd printed nothing like " + pattern);
    }
    return Long.parseLong(found.group(1));
  }

  private static String jcmd(ProcessHandle server, Workspace workspace, String command)
      throws IOException, InterruptedException {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    return workspace.run("run " + command, jcmd, Long.toString(server.pid()), command);
  }
}
