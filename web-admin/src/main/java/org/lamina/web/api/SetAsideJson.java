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
  static SetAsideJson of(SetAside edition) {
    return new SetAsideJson(
        edition.edition(),
        edition.title(),
        edition.name().origin(),
        edition.name().maskedPath(),
        edition.member(),
        edition.duration().seconds(),
        edition.bytes(),
        edition.since().toString(),
        edition.cause());
  }
}
