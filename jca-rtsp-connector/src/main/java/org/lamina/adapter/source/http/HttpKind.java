package org.lamina.adapter.source.http;

import java.util.List;
import java.util.Set;
import org.lamina.adapter.source.Source;
import org.lamina.adapter.source.SourceProvider;

/** Media files at a web server, or in a bucket. */
public final class HttpKind implements SourceProvider {
  @Override
  public Source open(Context node) {
    return new HttpSource(node);
  }

  @Override
  public List<String> schemes() {
    return List.of("http", "https");
  }

  @Override
  public Set<Capability> capabilities() {
    return Set.of(Capability.SINGLE_LAYERS);
  }
}
