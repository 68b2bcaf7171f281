package org.lamina.media.ts;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Follows the association table, and the maps that it lists (2.4.4.3). */
final class ProgramTables {
  private final Program.Sections association = new Program.Sections();
  private final Map<Integer, Program.Sections> sections = new HashMap<>();
  private Map<Integer, Integer> listed = Map.of();

  /** The programs with streams whose maps a packet completes. Several may share one PID. */
  List<Program> add(TsPacket packet) {
    if (packet.pid() == 0) {
      for (ByteBuffer section : association.add(packet)) {
        listed = Program.maps(section);
        sections.keySet().retainAll(listed.values());
        listed.values().forEach(pid -> sections.putIfAbsent(pid, new Program.Sections()));
      }
      return List.of();
    }
    Program.Sections own = sections.get(packet.pid());
    return own == null
        ? List.of()
        : own.add(packet).stream()
            .map(Program::of)
            .filter(Objects::nonNull)
            .filter(program -> !program.streams().isEmpty())
            .toList();
  }

  /**
   * The same for the program with a number, or for the lowest where that is not listed; null if the
   * packet does not complete its map.
   */
  @Nullable Program follow(TsPacket packet, int number) {
    for (Program program : add(packet)) {
      if (program.number() == number
          || (!listed.containsKey(number)
              && program.number() == listed.keySet().iterator().next())) {
        return program;
      }
    }
    return null;
  }

  /** How many programs are listed. */
  int count() {
    return listed.size();
  }
}
