package org.lamina.node.memory;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.ObjectName;
import javax.management.openmbean.CompositeData;
import org.jspecify.annotations.Nullable;

/** HotSpot's heap, through JMX, since Payara need not show an application the JVM's own classes. */
final class Heap {
  private static final Logger LOG = Logger.getLogger(Heap.class.getName());
  private static final String OPTIONS = "HotSpotDiagnostic";
  private static final String COMMANDS = "DiagnosticCommand";
  private static final String LEAST_FREE = "MinHeapFreeRatio";
  private static final String MOST_FREE = "MaxHeapFreeRatio";
  private static final String NEVER_SHRINK = "100";
  private static final String IDLE_FREE = "60";

  /**
   * The free share that makes the heap grow at once under load: in a small heap, the collector
   * never stops marking.
   */
  private static final String BUSY_FREE = "75";

  private Heap() {}

  /** Whether the heap can be trimmed with no pause to speak of. */
  static boolean trimsConcurrently() {
    return ManagementFactory.getGarbageCollectorMXBeans().stream()
        .anyMatch(collector -> collector.getName().startsWith("Shenandoah"));
  }

  /** Whether the JVM is set never to shrink the heap by itself. */
  static boolean neverShrinksItself() {
    try {
      // On an instance of a deployment group, Payara answers every operation with null.
      return call(OPTIONS, "getVMOption", MOST_FREE) instanceof CompositeData option
          && NEVER_SHRINK.equals(option.get("value"));
    } catch (JMException | JMRuntimeException otherJvm) {
      return false;
    }
  }

  /** The heap's present size, used or not. */
  static long bytes() {
    return Runtime.getRuntime().totalMemory();
  }

  /**
   * Stops the JVM for some tenths of a second, unless it {@link #trimsConcurrently}. Also gives
   * back what the compiler has freed, where the JVM can.
   */
  static void trim() {
    try {
      if (trimsConcurrently()) {
        // After a cycle that was asked for, Shenandoah gives back every empty region.
        System.gc();
      } else {
        compact();
      }
      call(COMMANDS, "systemTrimNativeHeap");
    } catch (JMException | JMRuntimeException unable) {
      LOG.log(Level.FINE, "the JVM keeps some idle memory", unable);
    }
  }

  private static void compact() throws JMException {
    try {
      // In this order, since the least may never be above the most.
      set(LEAST_FREE, IDLE_FREE);
      set(MOST_FREE, IDLE_FREE);
      // This compacts. System.gc() is set only to mark, which would leave twice as much.
      call(COMMANDS, "gcClassHistogram", new Object[] {new String[0]});
    } finally {
      set(MOST_FREE, NEVER_SHRINK);
      set(LEAST_FREE, BUSY_FREE);
    }
  }

  private static void set(String name, String percent) throws JMException {
    call(OPTIONS, "setVMOption", name, percent);
  }

  private static @Nullable Object call(String bean, String operation, Object... arguments)
      throws JMException {
    String[] types =
        Arrays.stream(arguments).map(each -> each.getClass().getName()).toArray(String[]::new);
    return ManagementFactory.getPlatformMBeanServer()
        .invoke(new ObjectName("com.sun.management:type=" + bean), operation, arguments, types);
  }
}
