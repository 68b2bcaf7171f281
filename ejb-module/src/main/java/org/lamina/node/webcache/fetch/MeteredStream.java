package org.lamina.node.webcache.fetch;

import java.io.IOException;
import java.io.InputStream;

/**
 * Waits until each chunk fits the link's budget before handing it on; meanwhile TCP's window holds
 * the origin back.
 */
final class MeteredStream extends InputStream {
  private final InputStream source;
  private final DownloadBudget budget;
  private final int chunkBytes;

  MeteredStream(InputStream source, DownloadBudget budget, int chunkBytes) {
    this.source = source;
    this.budget = budget;
    this.chunkBytes = chunkBytes;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] into, int offset, int most) throws IOException {
    int count = source.read(into, offset, Math.min(most, chunkBytes));
    if (count > 0) {
      budget.await(count);
    }
    return count;
  }
}
