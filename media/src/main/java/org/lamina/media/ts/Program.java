package org.lamina.media.ts;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.FileWindow;
import org.lamina.media.movie.Languages;
import org.lamina.media.sdp.TrackLabel;

/**
 * What a program map says (2.4.4.8).
 *
 * @param number by which the association table lists it
 */
record Program(int number, List<Stream> streams) {
  private static final int ASSOCIATION = 0;
  private static final int MAP = 2;
  private static final int CHECKSUM = 4;
  private static final byte STUFFING = -1;
  private static final int LANGUAGE = 0x0a;

  /**
   * An elementary stream.
   *
   * @param descriptors their content by their tag
   */
  record Stream(int pid, int type, Map<Integer, ByteBuffer> descriptors) {
    ByteBuffer descriptor(int tag) {
      return descriptors.getOrDefault(tag, ByteBuffer.allocate(0));
    }

    TrackLabel label() {
      ByteBuffer language = descriptor(LANGUAGE);
      return new TrackLabel(
          language.limit() < 3
              ? ""
              : Languages.tag(ISO_8859_1.decode(language.slice(0, 3)).toString()),
          "",
          0);
    }
  }

  /** Gathers the sections of one PID. */
  static final class Sections {
    private @Nullable ByteArrayOutputStream gathered;

    /** The sections that a packet completes, without their checksums. */
    List<ByteBuffer> add(TsPacket packet) {
      byte[] payload = FileWindow.array(packet.payload());
      List<ByteBuffer> complete = new ArrayList<>();
      if (packet.starts() && payload.length > 0) {
        int next = Math.min(payload.length, 1 + (payload[0] & 0xff));
        gather(payload, 1, next, complete);
        gathered = new ByteArrayOutputStream();
        gather(payload, next, payload.length, complete);
      } else {
        gather(payload, 0, payload.length, complete);
      }
      return complete;
    }

    private void gather(byte[] payload, int from, int to, List<ByteBuffer> complete) {
      if (gathered == null) {
        return;
      }
      gathered.write(payload, from, to - from);
      ByteBuffer rest = ByteBuffer.wrap(gathered.toByteArray());
      for (int length;
          rest.limit() >= 3 && (length = 3 + (rest.getShort(1) & 0xfff)) <= rest.limit(); ) {
        if (length >= 8 + CHECKSUM && isIntact(rest.slice(0, length))) {
          complete.add(rest.slice(0, length - CHECKSUM));
        }
        rest = rest.slice(length, rest.limit() - length);
      }
      if (rest.hasRemaining() && rest.get(0) != STUFFING) {
        gathered.reset();
        gathered.writeBytes(FileWindow.array(rest));
      } else {
        gathered = null;
      }
    }

    /** Annex A's checksum, which is not the one that Java has. */
    private static boolean isIntact(ByteBuffer section) {
      int sum = -1;
      for (int i = 0; i < section.limit(); i++) {
        sum ^= section.get(i) << 24;
        for (int bit = 0; bit < 8; bit++) {
          sum = (sum << 1) ^ (sum < 0 ? 0x04c11db7 : 0);
        }
      }
      return sum == 0;
    }
  }

  /** The PIDs of the maps that a section of the association table lists, by their programs. */
  static Map<Integer, Integer> maps(ByteBuffer section) {
    Map<Integer, Integer> pids = new TreeMap<>();
    for (int at = 8; section.get(0) == ASSOCIATION && at + 4 <= section.limit(); at += 4) {
      if (section.getShort(at) != 0) {
        pids.put(section.getShort(at) & 0xffff, section.getShort(at + 2) & 0x1fff);
      }
    }
    return pids;
  }

  /** Null if the section is no map. */
  static @Nullable Program of(ByteBuffer section) {
    if (section.get(0) != MAP || section.limit() < 12) {
      return null;
    }
    List<Stream> streams = new ArrayList<>();
    for (int at = 12 + (section.getShort(10) & 0xfff); at + 5 <= section.limit(); ) {
      int end = Math.min(section.limit(), at + 5 + (section.getShort(at + 3) & 0xfff));
      Map<Integer, ByteBuffer> descriptors = new HashMap<>();
      for (int next = at + 5, length; next + 2 <= end; next += 2 + length) {
        length = Math.min(section.get(next + 1) & 0xff, end - next - 2);
        descriptors.putIfAbsent(section.get(next) & 0xff, section.slice(next + 2, length));
      }
      streams.add(
          new Stream(section.getShort(at + 1) & 0x1fff, section.get(at) & 0xff, descriptors));
      at = end;
    }
    return new Program(section.getShort(3) & 0xffff, streams);
  }

  boolean has(Stream wanted) {
    return streams.stream()
        .anyMatch(stream -> stream.pid == wanted.pid && stream.type == wanted.type);
  }
}
