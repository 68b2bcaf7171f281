package org.lamina.adapter.source.file;

import java.util.List;
import java.util.Set;
import org.lamina.adapter.source.Source;
import org.lamina.adapter.source.SourceProvider;

/** The library: a folder of MP4 files on this machine. */
public final class FileKind implements SourceProvider {
  /** Parsed files take at most this part of the heap. */
  private static final int HEAP_SHARE = 64;

  @Override
  public Source open(Context node) {
    return new Library(
        node.threads(), node.folder(), Runtime.getRuntime().maxMemory() / HEAP_SHARE);
  }

  @Override
  public List<String> schemes() {
    return List.of("file");
  }

  @Override
  public Set<Capability> capabilities() {
    return Set.of(Capability.LOCAL, Capability.BUILT_IN, Capability.SINGLE_LAYERS);
  }
}
