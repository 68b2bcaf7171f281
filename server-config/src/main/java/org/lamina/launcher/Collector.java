package org.lamina.launcher;

import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;

/** The garbage collectors that the server has options for. */
enum Collector {
  SHENANDOAH("shenandoah.options"),
  G1("g1.options");

  /** The last release of Java whose Shenandoah is known to take those options. */
  private static final int LATEST_KNOWN = 25;

  /** Under load, a node with Shenandoah takes 2 GB, and the page cache needs some too. */
  private static final long LEAST_MEMORY = 3_000_000_000L;

  final String template;

  Collector(String template) {
    this.template = template;
  }

  /**
   * The collector that suits the user's JVM options and the memory of this machine or container.
   */
  static Collector fitting(List<String> options) {
    var system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    return fitting(options, system == null ? Long.MAX_VALUE : system.getTotalMemorySize());
  }

  static Collector fitting(List<String> options, long memoryBytes) {
    if (Runtime.version().feature() > LATEST_KNOWN || !hasShenandoah()) {
      return G1;
    }
    return options.contains("-XX:+UseShenandoahGC")
            || (memoryBytes >= LEAST_MEMORY
                && options.stream().noneMatch(Collector::rulesOutDefault))
        ? SHENANDOAH
        : G1;
  }

  /** Whether an option chooses a collector. The JVM would not start with two such options. */
  static boolean isNamedBy(String option) {
    return option.matches("-XX:\\+Use(Serial|Parallel|G1|Z|Shenandoah)GC");
  }

  /** Whether an option chooses a collector, or tunes G1 or its generations and so implies G1. */
  private static boolean rulesOutDefault(String option) {
    return isNamedBy(option)
        || option.matches("-Xmn.*|-XX:[+-]?(G1|MaxGCPauseMillis|(Max)?NewSize).*");
  }

  /** Oracle's builds lack Shenandoah. The server runs on the launcher's own JVM. */
  private static boolean hasShenandoah() {
    try {
      var jvm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return jvm != null && !jvm.getVMOption("ShenandoahGCHeuristics").getValue().isEmpty();
    } catch (IllegalArgumentException unknown) {
      return false;
    }
  }
}
