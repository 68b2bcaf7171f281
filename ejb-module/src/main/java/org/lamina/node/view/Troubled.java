package org.lamina.node.view;

import org.lamina.rtsp.api.TitleName;
import org.lamina.rtsp.api.Trouble;

/** A CDI event: some of a title is not stored, lacks pictures or cannot be fetched. */
public record Troubled(TitleName name, Trouble trouble) {
  public Troubled(TitleName name, Trouble.Kind kind, String cause) {
    this(name, new Trouble(kind, cause));
  }
}
