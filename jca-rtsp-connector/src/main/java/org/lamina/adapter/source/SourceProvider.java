package org.lamina.adapter.source;

import java.nio.file.Path;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillListener;
import org.lamina.adapter.api.SourceKind;
import org.lamina.adapter.runtime.Network;
import org.lamina.adapter.source.origin.Dialer;
import org.lamina.adapter.source.origin.OriginRegistry;
import org.lamina.adapter.source.origin.Parents;
import org.lamina.adapter.source.origin.TokenPaths;
import org.lamina.adapter.source.origin.ViaHeader;
import org.lamina.adapter.store.FillMemory;
import org.lamina.adapter.store.SegmentFolder;

/** A kind of source that can be opened. Every registered {@link SourceKind} is one. */
public interface SourceProvider extends SourceKind {
  /** Called once, when the adapter starts. */
  Source open(Context node);

  /**
   * What the adapter lends to a source, which takes from it the parts that it uses.
   *
   * @param threads runs tasks that last until the source is closed, each on a thread of its own
   * @param workers for short waits, such as reading a segment file
   * @param tokens the paths by which viewers have lately asked for titles
   * @param trusted a PEM file of issuers, besides the Java runtime's
   * @param links counts and paces what a source takes from its origins
   */
  record Context(
      Network network,
      Dialer dialer,
      OriginRegistry origins,
      TokenPaths tokens,
      ViaHeader via,
      Parents parents,
      Executor threads,
      Executor workers,
      SegmentFolder folder,
      FillMemory memory,
      @Nullable Path trusted,
      FillListener links) {}
}
