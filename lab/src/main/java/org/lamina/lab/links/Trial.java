package org.lamina.lab.links;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.lamina.lab.figure.Finding;

/**
 * One run of an experiment, on links of its own.
 *
 * @param sharesNode whether it runs beside others; if not, it waits its turn on a node of its own
 * @param policy the fields that differ from the default; none on the shared node
 * @param clips all that it plays
 */
record Trial(
    String name, boolean sharesNode, Map<String, Object> policy, List<Clip> clips, Course course) {
  interface Course {
    List<Finding> run(TrialRig rig) throws IOException, InterruptedException;
  }

  Trial(String name, Clip clip, Course course) {
    this(name, true, Map.of(), List.of(clip), course);
  }
}
