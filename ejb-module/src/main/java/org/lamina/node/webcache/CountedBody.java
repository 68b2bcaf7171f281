package org.lamina.node.webcache;

import java.io.IOException;
import org.lamina.node.count.Count;
import org.lamina.node.count.Counters;
import org.lamina.node.count.Subject;
import org.lamina.node.webcache.serve.ResponseBody;

/** Counts a body's bytes as they are handed to its viewer. */
record CountedBody(ResponseBody body, Counters counters, Subject origin) implements ResponseBody {
  @Override
  public int read(byte[] into) throws IOException {
    int count = body.read(into);
    counters.add(origin, Count.WEB_DELIVERED, count);
    counters.add(origin, Count.WEB_CACHED, isCached() ? count : 0);
    return count;
  }

  @Override
  public boolean isCached() {
    return body.isCached();
  }

  @Override
  public void close() {
    body.close();
  }
}
