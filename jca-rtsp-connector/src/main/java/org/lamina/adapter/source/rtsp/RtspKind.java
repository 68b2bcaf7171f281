package org.lamina.adapter.source.rtsp;

import java.util.List;
import java.util.Set;
import org.lamina.adapter.source.Source;
import org.lamina.adapter.source.SourceProvider;

/** RTSP servers, recorders and parent nodes. */
public final class RtspKind implements SourceProvider {
  @Override
  public Source open(Context node) {
    return new RtspSource(node);
  }

  @Override
  public List<String> schemes() {
    return List.of("rtsp", "rtsps");
  }

  @Override
  public Set<Capability> capabilities() {
    return Set.of();
  }
}
