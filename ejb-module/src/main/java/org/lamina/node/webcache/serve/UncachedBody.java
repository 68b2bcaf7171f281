package org.lamina.node.webcache.serve;

import java.io.IOException;
import org.lamina.node.webcache.fetch.Download;
import org.lamina.node.webcache.rules.ByteSpan;

/** Part of a download, passed to one viewer at that viewer's pace and not stored. */
record UncachedBody(Download download, ByteSpan span) implements ResponseBody {
  @Override
  public int read(byte[] into) throws IOException {
    if (span.isEmpty() || download.position() >= span.to()) {
      return -1;
    }
    download.skipTo(span.from());
    return download.read(into, 0, (int) Math.min(into.length, span.to() - download.position()));
  }

  @Override
  public void close() {
    download.close();
  }
}
