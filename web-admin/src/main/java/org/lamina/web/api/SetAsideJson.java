package org.lamina.web.api;

import java.util.UUID;
import org.lamina.node.planner.snapshot.SetAside;

/** An old version of a pinned title, which is on disk and not served. */
public record SetAsideJson(
    UUID id,
    UUID title,
    String origin,
    String path,
    String member,
    double durationSeconds,
    long bytes,
    String since,
    String cause) {
  static SetAsideJson of(SetAside version) {
    return new SetAsideJson(
        version.edition(),
        version.title(),
        version.name().origin(),
        version.name().maskedPath(),
        version.member(),
        version.duration().seconds(),
        version.bytes(),
        version.since().toString(),
        version.cause());
  }
}
