package org.lamina.media.fmp4;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.media.codec.AccessUnit;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.codec.KeyFrameRewriter;
import org.lamina.media.codec.OpenGopMarking;
import org.lamina.media.codec.PayloadFormat;
import org.lamina.media.frame.Depacketizer;
import org.lamina.media.frame.Frame;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/**
 * Makes one track's pictures into samples. H.264 and H.265 become NAL units behind their lengths,
 * for which it reads the packets where they lie (RFC 6184, RFC 7798) and allocates nothing. For one
 * thread at a time; its samples may be written on any.
 */
public final class VideoSamples {
  private static final int LENGTH = Integer.BYTES;
  private static final int SCRATCH_BYTES = 256 << 10;
  private static final ThreadLocal<ByteBuffer> SCRATCH =
      ThreadLocal.withInitial(() -> ByteBuffer.allocate(SCRATCH_BYTES));

  private final Track track;
  private final boolean h265;
  private final int header;
  private byte @Nullable [] describedSets;

  /** For the open GOP whose key frame has {@link #markedTicks}. */
  private @Nullable OpenGopMarking marking;

  private long markedTicks;

  /** Whether the units that were measured last include a parameter set. */
  private boolean sawSet;

  public VideoSamples(Track track) {
    this.track = track;
    h265 = track.encoding().equals("H265");
    header = h265 ? 2 : 1;
  }

  /**
   * The sample of one picture's frames. A key frame that has no parameter sets gets those of the
   * description, as it does in a fill that began at the title's start.
   */
  public Content of(List<Frame> picture) {
    if (!VideoEntries.hasNalUnits(track)) {
      var joined = new ByteArrayOutputStream();
      Depacketizer.units(track, picture).forEach(unit -> unit.parts().forEach(joined::writeBytes));
      return Content.of(joined.toByteArray());
    }
    sawSet = false;
    int units = 0;
    for (Frame frame : picture) {
      units += walk(frame.data(), frame.offset(), frame.length(), null);
    }
    byte[] sets = picture.get(0).role().startsGop() && !sawSet ? describedSets() : new byte[0];
    int size = sets.length + units;
    return new Content() {
      @Override
      public int size() {
        return size;
      }

      @Override
      public int heapBytes() {
        return sets.length;
      }

      @Override
      public void writeTo(ByteBuffer out) {
        out.put(sets);
        for (Frame frame : picture) {
          ByteBuffer checked =
              frame.length() <= SCRATCH_BYTES ? SCRATCH.get() : ByteBuffer.allocate(frame.length());
          frame.copyChecked(checked, 0);
          walk(checked, 0, frame.length(), out);
        }
      }
    };
  }

  /**
   * The sample of a key frame that follows no picture of the GOP before it.
   *
   * @param number differs from that of the key frame before
   */
  public Content alone(List<Frame> key, int number) {
    Optional<AccessUnit> rewritten =
        key.get(0).role() != FrameRole.OPEN_KEY
            ? Optional.empty()
            : Depacketizer.units(track, key).stream()
                .findFirst()
                .flatMap(unit -> KeyFrameRewriter.of(unit, number));
    return rewritten.map(unit -> Content.of(behindLengths(unit.parts()))).orElseGet(() -> of(key));
  }

  /**
   * The sample of one of an open GOP's first pictures, for a decoder that may start at its key
   * frame.
   */
  public Content inOpenGop(List<Frame> picture, Frame key) {
    if (!track.encoding().equals("H264")) {
      return of(picture);
    }
    if (marking == null || key.ticks() != markedTicks) {
      markedTicks = key.ticks();
      marking =
          Depacketizer.units(track, List.of(key)).stream()
              .findFirst()
              .map(OpenGopMarking::new)
              .orElse(null);
    }
    OpenGopMarking ofGop = marking;
    return Depacketizer.units(track, picture).stream()
        .findFirst()
        .flatMap(unit -> ofGop == null ? Optional.empty() : ofGop.rewritten(unit))
        .map(unit -> Content.of(behindLengths(unit.parts())))
        .orElseGet(() -> of(picture));
  }

  private byte[] describedSets() {
    if (describedSets == null) {
      describedSets = behindLengths(PayloadFormat.of(track).configuration(track, List.of()));
    }
    return describedSets;
  }

  private static byte[] behindLengths(List<byte[]> units) {
    var out = ByteBuffer.allocate(units.stream().mapToInt(unit -> LENGTH + unit.length).sum());
    units.forEach(unit -> out.putInt(unit.length).put(unit));
    return out.array();
  }

  /** Returns the size of the units in a frame's packets, and writes them if there is a buffer. */
  private int walk(ByteBuffer in, int offset, int length, @Nullable ByteBuffer out) {
    int base = out == null ? 0 : out.position();
    int size = 0;
    int openUnit = -1;
    for (int at = offset, next; at < offset + length; at = next) {
      int packet = at + Frame.FRAMING;
      next = packet + Short.toUnsignedInt(in.getShort(at + 2));
      int flags = in.get(packet);
      int start = packet + RtpPacket.HEADER + 4 * (flags & 0x0f);
      start += (flags & 0x10) == 0 ? 0 : 4 + 4 * Short.toUnsignedInt(in.getShort(start + 2));
      int end = next - ((flags & 0x20) == 0 ? 0 : in.get(next - 1) & 0xff);
      if (end - start < header) {
        continue;
      }
      int type = type(in.get(start));
      if (type == (h265 ? 48 : 24)) {
        size += aggregated(in, start + header, end, out);
        openUnit = -1;
      } else if (type != (h265 ? 49 : 28)) {
        size += unit(in, start, end - start, out);
        openUnit = -1;
      } else if (end - start > header) {
        if (in.get(start + header) < 0) {
          openUnit = size;
          size += beginFragmented(in, start, out);
        }
        if (openUnit >= 0) {
          size += copy(in, start + header + 1, end - start - header - 1, out);
          if (out != null) {
            out.putInt(base + openUnit, size - openUnit - LENGTH);
          }
        }
      }
    }
    return size;
  }

  private int aggregated(ByteBuffer in, int from, int end, @Nullable ByteBuffer out) {
    int size = 0;
    for (int at = from; at + 2 < end; ) {
      int length = Math.min(Short.toUnsignedInt(in.getShort(at)), end - at - 2);
      size += length < header ? 0 : unit(in, at + 2, length, out);
      at += 2 + length;
    }
    return size;
  }

  /** A sample needs no delimiter, which could not stay first where parameter sets are added. */
  private int unit(ByteBuffer in, int at, int length, @Nullable ByteBuffer out) {
    int type = type(in.get(at));
    if (type == (h265 ? 35 : 9)) {
      return 0;
    }
    if (out == null) {
      sawSet |= isSet(type);
    } else {
      out.putInt(length);
    }
    return LENGTH + copy(in, at, length, out);
  }

  /** Puts the unit's own type back into its header. */
  private int beginFragmented(ByteBuffer in, int at, @Nullable ByteBuffer out) {
    int type = in.get(at + header) & (h265 ? 0x3f : 0x1f);
    if (out == null) {
      sawSet |= isSet(type);
    } else if (h265) {
      out.putInt(0).put((byte) ((in.get(at) & 0x81) | type << 1)).put(in.get(at + 1));
    } else {
      out.putInt(0).put((byte) ((in.get(at) & 0xe0) | type));
    }
    return LENGTH + header;
  }

  private static int copy(ByteBuffer in, int at, int length, @Nullable ByteBuffer out) {
    if (out != null) {
      out.put(in.array(), in.arrayOffset() + at, length);
    }
    return length;
  }

  private int type(byte first) {
    return h265 ? (first >> 1) & 0x3f : first & 0x1f;
  }

  private boolean isSet(int type) {
    return h265 ? type >= 32 && type <= 34 : type == 7 || type == 8;
  }
}
