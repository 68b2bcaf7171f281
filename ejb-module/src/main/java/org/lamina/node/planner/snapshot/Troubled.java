package org.lamina.node.planner.snapshot;

import org.lamina.adapter.api.Trouble;
import org.lamina.media.title.TitleName;

/** A CDI event: some of a title is not stored, lacks pictures or cannot be fetched. */
public record Troubled(TitleName name, Trouble trouble) {
  public Troubled(TitleName name, Trouble.Kind kind, String cause) {
    this(name, new Trouble(kind, cause));
  }
}
