package org.lamina.adapter.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import java.util.logging.Logger;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;

/**
 * The packets of one block outside the heap. The file has no name, so a crash leaves nothing. It is
 * written by system calls, which report a full disk, and read through a mapping. No write is
 * synced, so one takes no longer than a copy.
 */
final class SpillFile {
  /** A block's limit, and room for the frames that reach it. Only what is written takes space. */
  private static final int BYTES = BlockFrames.MAX_BYTES + (64 << 20);

  private static final Logger LOG = Logger.getLogger(SpillFile.class.getName());

  private final FileChannel file;
  private final ByteBuffer mapped;
  private int length;

  SpillFile(Path folder) throws IOException {
    file = nameless(folder);
    try {
      mapped = file.map(FileChannel.MapMode.READ_ONLY, 0, BYTES);
    } catch (IOException failure) {
      file.close();
      throw failure;
    }
  }

  static FileChannel nameless(Path folder) throws IOException {
    return FileChannel.open(
        folder.resolve(UUID.randomUUID() + ".spill"),
        StandardOpenOption.CREATE_NEW,
        StandardOpenOption.READ,
        StandardOpenOption.WRITE,
        StandardOpenOption.DELETE_ON_CLOSE);
  }

  /** The same frame, with its packets in the file. */
  Frame append(Frame frame) throws IOException {
    if (frame.length() > BYTES - length) {
      throw new IOException("a block has more than " + (BYTES >> 20) + " MiB");
    }
    ByteBuffer packets = frame.data().slice(frame.offset(), frame.length());
    while (packets.hasRemaining()) {
      file.write(packets, (long) length + packets.position());
    }
    length += frame.length();
    return new Frame(
        frame.track(),
        frame.ticks(),
        frame.time(),
        frame.role(),
        frame.fingerprint(),
        mapped,
        length - frame.length(),
        frame.length());
  }

  /** The mapping would keep the space until it is collected, so the file is emptied. */
  void discard() {
    try (file) {
      file.truncate(0);
    } catch (IOException failure) {
      LOG.warning(() -> "cannot empty a fill's file: " + failure);
    }
  }
}
