package org.lamina.node.webcache.serve;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.lamina.node.webcache.store.Slices;
import org.lamina.node.webcache.store.StoredResponse;
import org.lamina.node.webcache.store.WebStore;

/** Reads a copy that is in use from the disk alone, and fails at a slice that is not there. */
final class StoredBody extends InputStream {
  private final StoredResponse copy;
  private final WebStore store;
  private InputStream slice = InputStream.nullInputStream();
  private int next;

  StoredBody(StoredResponse copy, WebStore store) {
    this.copy = copy;
    this.store = store;
  }

  @Override
  public int read() throws IOException {
    return current().read();
  }

  @Override
  public int read(byte[] into, int offset, int most) throws IOException {
    return current().read(into, offset, most);
  }

  private InputStream current() throws IOException {
    long length = copy.object().length();
    if (slice.available() == 0 && Slices.start(next) < length) {
      ByteBuffer bytes =
          Optional.of(next)
              .filter(copy::holds)
              .flatMap(number -> store.read(copy, number, ByteBuffer.allocate(Slices.FILE_BYTES)))
              .orElseThrow(() -> new IOException("slice " + next + " is not on disk"));
      slice = new ByteArrayInputStream(bytes.array(), bytes.arrayOffset(), bytes.remaining());
      next++;
    }
    return slice;
  }
}
