package org.lamina.rtsp.library;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Map;
import java.util.Set;
import org.mp4parser.boxes.iso14496.part12.MovieBox;

/**
 * Finds a file's movie box and hands it to the parser, which would otherwise read all the media
 * into memory, and allocate whatever a damaged count says.
 */
final class Boxes {
  static final int HEADER = 8;
  private static final int MAX_MOVIE_BYTES = 32 << 20;
  private static final int MAX_TOP_LEVEL = 1000;
  private static final Set<String> FIRST = Set.of("ftyp", "moov", "mdat", "free", "skip", "wide");

  /** The boxes that are needed, by the box that holds them. */
  private static final Map<String, Set<String>> NEEDED =
      Map.of(
          "moov", Set.of("mvhd", "trak", "mvex"),
          "trak", Set.of("tkhd", "edts", "mdia"),
          "edts", Set.of("elst"),
          "mdia", Set.of("mdhd", "hdlr", "minf"),
          "minf", Set.of("stbl"),
          "stbl", Set.of("stsd", "stts", "ctts", "stsc", "stsz", "stco", "co64", "stss"));

  private static final Set<String> TABLES =
      Set.of("elst", "stts", "ctts", "stsc", "stco", "co64", "stss");

  private Boxes() {}

  static MovieBox movie(FileChannel file) throws IOException, Unplayable {
    long length = file.size();
    ByteBuffer movie = null;
    long at = 0;
    for (int count = 0; at < length && count < MAX_TOP_LEVEL; count++) {
      ByteBuffer header = ByteBuffer.allocate(2 * HEADER);
      file.read(header, at);
      String type = type(header, 0);
      if (at == 0 && !FIRST.contains(type)) {
        throw length < HEADER || header.getLong(0) == 0
            ? Unplayable.halfCopied()
            : new Unplayable("it is not an MP4 file");
      }
      long stated = Integer.toUnsignedLong(header.getInt(0));
      long size = stated == 1 ? header.getLong(HEADER) : stated == 0 ? length - at : stated;
      if (size < HEADER || size > length - at) {
        break;
      }
      if (type.equals("moov")) {
        movie = body(file, at, size, stated == 1 ? 2 * HEADER : HEADER);
        break;
      }
      at += size;
    }
    if (movie == null) {
      throw Unplayable.halfCopied();
    }
    return BoundedParser.parse(prune("moov", movie));
  }

  /** Throws if the file ends before the buffer is full. */
  static ByteBuffer read(FileChannel file, long at, int size) throws IOException, Unplayable {
    ByteBuffer bytes = ByteBuffer.allocate(size);
    while (bytes.hasRemaining()) {
      if (file.read(bytes, at + bytes.position()) < 0) {
        throw Unplayable.halfCopied();
      }
    }
    return bytes.flip();
  }

  private static ByteBuffer body(FileChannel file, long at, long size, int header)
      throws IOException, Unplayable {
    if (size > MAX_MOVIE_BYTES) {
      throw new Unplayable("its tables take more than " + (MAX_MOVIE_BYTES >> 20) + " MiB");
    }
    return read(file, at + header, (int) size - header);
  }

  /** A box with only what is needed of it, once its counts have been held against its size. */
  private static byte[] prune(String type, ByteBuffer body) throws Unplayable {
    ByteArrayOutputStream kept = new ByteArrayOutputStream();
    Set<String> needed = NEEDED.get(type);
    if (type.equals("mvex")) {
      throw new Unplayable("it is fragmented; ffmpeg -i FILE -c copy NEW.mp4 makes a plain one");
    } else if (needed == null) {
      boolean sizes = type.equals("stsz") && body.getInt(4) == 0;
      long entries = sizes ? body.getInt(8) : TABLES.contains(type) ? body.getInt(4) : 0;
      if (entries < 0 || Integer.BYTES * entries > body.limit()) {
        throw Unplayable.damaged();
      }
      kept.write(body.array(), body.arrayOffset(), body.limit());
    } else {
      for (int at = 0; at + HEADER <= body.limit(); at += body.getInt(at)) {
        int size = body.getInt(at);
        if (size < HEADER || size > body.limit() - at) {
          throw size == 0 ? Unplayable.halfCopied() : Unplayable.damaged();
        }
        if (needed.contains(type(body, at))) {
          kept.writeBytes(prune(type(body, at), body.slice(at + HEADER, size - HEADER)));
        }
      }
    }
    return ByteBuffer.allocate(HEADER + kept.size())
        .putInt(HEADER + kept.size())
        .put(type.getBytes(ISO_8859_1))
        .put(kept.toByteArray())
        .array();
  }

  static String type(ByteBuffer boxes, int at) {
    return new String(boxes.array(), boxes.arrayOffset() + at + 4, 4, ISO_8859_1);
  }
}
