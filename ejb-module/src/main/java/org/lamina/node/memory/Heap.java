package org.lamina.node.memory;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.ObjectName;
import javax.management.openmbean.CompositeData;

/** HotSpot's heap, through JMX, since Payara need not show an application the JVM's own classes. */
final class Heap {
  private static final Logger LOG = Logger.getLogger(Heap.class.getName());
  private static final String OPTIONS = "HotSpotDiagnostic";
  private static final String LEAST_FREE = "MinHeapFreeRatio";
  private static final String MOST_FREE = "MaxHeapFreeRatio";
  private static final String NEVER_SHRINK = "100";
  private static final String IDLE_FREE = "15";

  private Heap() {}

  /** Whether the JVM is set never to shrink it, and to collect on request without a long pause. */
  static boolean isLeftToUs() {
    try {
      return option(MOST_FREE).equals(NEVER_SHRINK)
          && option("ExplicitGCInvokesConcurrent").equals("true");
    } catch (JMException | JMRuntimeException otherJvm) {
      return false;
    }
  }

  /** What the system has given it. */
  static long bytes() {
    return Runtime.getRuntime().totalMemory();
  }

  /** Also gives back what the compiler has freed, where the JVM can. */
  static void trim() {
    try {
      String leastFree = option(LEAST_FREE);
      try {
        // In this order, since the least may never be above the most.
        set(LEAST_FREE, IDLE_FREE);
        set(MOST_FREE, IDLE_FREE);
        ManagementFactory.getMemoryMXBean().gc();
      } finally {
        set(MOST_FREE, NEVER_SHRINK);
        set(LEAST_FREE, leastFree);
      }
      call("DiagnosticCommand", "systemTrimNativeHeap");
    } catch (JMException | JMRuntimeException unable) {
      LOG.log(Level.FINE, "the JVM keeps some idle memory", unable);
    }
  }

  private static String option(String name) throws JMException {
    return String.valueOf(((CompositeData) call(OPTIONS, "getVMOption", name)).get("value"));
  }

  private static void set(String name, String percent) throws JMException {
    call(OPTIONS, "setVMOption", name, percent);
  }

  private static Object call(String bean, String operation, String... arguments)
      throws JMException {
    String[] types = new String[arguments.length];
    Arrays.fill(types, String.class.getName());
    return ManagementFactory.getPlatformMBeanServer()
        .invoke(new ObjectName("com.sun.management:type=" + bean), operation, arguments, types);
  }
}
