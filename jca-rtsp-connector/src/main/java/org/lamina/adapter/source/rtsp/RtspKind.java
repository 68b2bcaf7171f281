package org.lamina.adapter.source.rtsp;

import java.util.List;
import java.util.Set;
import org.lamina.adapter.api.SourceKind;

/** RTSP servers, recorders and parent nodes. */
public final class RtspKind implements SourceKind {
  @Override
  public List<String> schemes() {
    return List.of("rtsp", "rtsps");
  }

  @Override
  public Set<Capability> capabilities() {
    return Set.of();
  }
}
