package org.lamina.lab.links;

import java.io.IOException;
import java.util.List;
import java.util.Map;

/**
 * One run of an experiment, on links of its own.
 *
 * @param policy the fields that differ from the default; a trial with any has a node to itself
 * @param clips all that it plays
 */
record Trial(String name, Map<String, Object> policy, List<Clip> clips, Course course) {
  interface Course {
    List<Finding> run(Stage stage) throws IOException, InterruptedException;
  }

  Trial(String name, Clip clip, Course course) {
    this(name, Map.of(), List.of(clip), course);
  }

  boolean sharesNode() {
    return policy.isEmpty();
  }
}
