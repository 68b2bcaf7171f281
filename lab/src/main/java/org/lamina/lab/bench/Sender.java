package org.lamina.lab.bench;

import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Optional;

/**
 * A server to be measured.
 *
 * @param database PostgreSQL's postmaster, if the server has one
 */
record Sender(
    String name,
    List<URI> titles,
    ProcessHandle server,
    Optional<ProcessHandle> database,
    Optional<Pauses> pauses) {
  /** The CPU time spent so far. */
  Cost cost() throws IOException {
    if (!server.isAlive()) {
      throw new IOException(name + " ended during the measurement");
    }
    return new Cost(
        CpuTime.of(server).ownSeconds(),
        database.isPresent() ? CpuTime.familySeconds(database.get()) : 0,
        CpuTime.of(ProcessHandle.current()).ownSeconds());
  }
}
