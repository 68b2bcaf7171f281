package org.lamina.e2e.video;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.lamina.e2e.video.Rewriter.Habit;

/** What devices do, for a {@link Rewriter} in front of GStreamer's server. */
final class Habits {
  private static final int HEADER = 12;

  private Habits() {}

  /** Refuses a DESCRIBE that no OPTIONS came before. */
  static final class WantsOptions extends Habit {
    private boolean asked;

    @Override
    void request(String text) throws IOException {
      asked |= text.startsWith("OPTIONS");
      if (asked) {
        super.request(text);
      } else {
        reply(text, "403 Forbidden");
      }
    }
  }

  /** Refuses a SETUP whose Transport has this parameter. */
  static Habit refusing(String parameter) {
    return new Habit() {
      @Override
      void request(String text) throws IOException {
        if (text.contains(parameter + "=")) {
          reply(text, "461 Unsupported Transport");
        } else {
          super.request(text);
        }
      }
    };
  }

  /** What a server can do with an OPTIONS that it does not know. */
  enum Reaction {
    REFUSES,
    IGNORES,
    HANGS_UP,
    ANSWERS_AND_HANGS_UP
  }

  static Habit onOptions(Reaction reaction) {
    return new Habit() {
      @Override
      void request(String text) throws IOException {
        if (!text.startsWith("OPTIONS")) {
          super.request(text);
          return;
        }
        if (reaction == Reaction.REFUSES || reaction == Reaction.ANSWERS_AND_HANGS_UP) {
          reply(text, "501 Not Implemented");
        }
        if (reaction == Reaction.HANGS_UP || reaction == Reaction.ANSWERS_AND_HANGS_UP) {
          hangUp();
        }
      }
    };
  }

  static final class HangsUpAfterAChallenge extends Habit {
    @Override
    void request(String text) throws IOException {
      if (Rewriter.header(text, "Authorization") != null) {
        super.request(text);
      } else {
        reply(text, "401 Unauthorized\r\nWWW-Authenticate: Basic realm=\"device\"");
        hangUp();
      }
    }
  }

  /** Gives its tracks' URLs as paths from the root. */
  static final class ControlsFromTheRoot extends Habit {
    @Override
    void answer(String head, String body) throws IOException {
      String base = String.valueOf(Rewriter.header(head, "Content-Base"));
      super.answer(
          head,
          body.replace(
              "control:stream", "control:" + base.replaceFirst("rtsp://[^/]*", "") + "stream"));
    }
  }

  /** Sends the next of some texts, in turn, after every so many pictures. */
  static Habit between(int pictures, String... texts) {
    return new Habit() {
      private int seen;

      @Override
      void packet(int channel, ByteBuffer packet) throws IOException {
        super.packet(channel, packet);
        if (channel == 0 && packet.get(1) < 0 && ++seen % pictures == 0) {
          write(texts[seen / pictures % texts.length]);
        }
      }
    };
  }

  /** Numbers all tracks' packets from one counter, and sends RTCP on their channels. */
  static final class OneCounter extends Habit {
    private final int lostEvery;
    private int counter = 65_000;
    private int video;

    OneCounter(int lostEvery) {
      this.lostEvery = lostEvery;
    }

    @Override
    void packet(int channel, ByteBuffer packet) throws IOException {
      if (channel % 2 == 0) {
        packet.putShort(2, (short) counter++);
      }
      if (channel != 0 || ++video % lostEvery != 0) {
        super.packet(channel & ~1, packet);
      }
    }
  }

  /** States a video clock of 30000, and counts at that or at 90000. */
  static final class Clock extends Habit {
    private final int divisor;
    private Integer zero;

    Clock(int counted) {
      divisor = 90_000 / counted;
    }

    @Override
    void answer(String head, String body) throws IOException {
      String scaled =
          Pattern.compile("(stream=0;seq=\\d+;rtptime=)(\\d+)")
              .matcher(head)
              .replaceAll(
                  info ->
                      info.group(1)
                          + Integer.toUnsignedString(
                              scale(Integer.parseUnsignedInt(info.group(2)))));
      super.answer(scaled, body.replace("H264/90000", "H264/30000"));
    }

    @Override
    void packet(int channel, ByteBuffer packet) throws IOException {
      if (channel == 0 || (channel == 1 && packet.get(1) == (byte) 200)) {
        int at = channel == 0 ? 4 : 16;
        packet.putInt(at, scale(packet.getInt(at)));
      }
      super.packet(channel, packet);
    }

    private int scale(int timestamp) {
      zero = zero == null ? Integer.valueOf(timestamp) : zero;
      return zero + (timestamp - zero) / divisor;
    }
  }

  /** Sends each picture as one NAL unit, with start codes between its own. */
  static final class JoinedUnits extends Habit {
    private static final int PIECE = 1400;

    private final boolean h265;
    private final int header;
    private final ByteArrayOutputStream picture = new ByteArrayOutputStream();
    private int sequence = -1;

    JoinedUnits(boolean h265) {
      this.h265 = h265;
      header = h265 ? 2 : 1;
    }

    @Override
    void packet(int channel, ByteBuffer packet) throws IOException {
      if (channel != 0) {
        super.packet(channel, packet);
        return;
      }
      sequence = sequence < 0 ? Short.toUnsignedInt(packet.getShort(2)) : sequence;
      byte[] payload = new byte[packet.limit() - HEADER];
      packet.get(HEADER, payload);
      gather(payload);
      if (packet.get(1) < 0) {
        send(packet, Arrays.copyOfRange(picture.toByteArray(), 4, picture.size()));
        picture.reset();
      }
    }

    private void gather(byte[] payload) {
      boolean fragment = type(h265, payload[0]) == (h265 ? 49 : 28);
      if (!fragment || payload[header] < 0) {
        picture.writeBytes(new byte[] {0, 0, 0, 1});
      }
      if (fragment && payload[header] < 0) {
        picture.writeBytes(retyped(payload, payload[header] & 0x3f));
      }
      int from = fragment ? header + 1 : 0;
      picture.write(payload, from, payload.length - from);
    }

    private void send(ByteBuffer model, byte[] unit) throws IOException {
      for (int at = header; at < unit.length; at += PIECE) {
        int length = Math.min(PIECE, unit.length - at);
        boolean last = at + length == unit.length;
        ByteBuffer out = ByteBuffer.allocate(2 * PIECE).put(model.slice(0, HEADER));
        if (at == header && last) {
          out.put(unit);
        } else {
          int ends = (at == header ? 0x80 : 0) | (last ? 0x40 : 0);
          out.put(retyped(unit, h265 ? 49 : 28))
              .put((byte) (ends | type(h265, unit[0])))
              .put(unit, at, length);
        }
        out.put(1, (byte) (model.get(1) & (last ? 0xff : 0x7f))).putShort(2, (short) sequence++);
        super.packet(0, out.flip());
      }
    }

    private byte[] retyped(byte[] unit, int type) {
      return h265
          ? new byte[] {(byte) ((unit[0] & 0x81) | type << 1), unit[1]}
          : new byte[] {(byte) ((unit[0] & 0xe0) | type)};
    }
  }

  /** Describes no parameter sets, and sends each only after PLAY and when it changes. */
  static final class SetsOnce extends Habit {
    private final boolean h265;
    private final Map<Integer, ByteBuffer> sent = new HashMap<>();
    private int dropped;

    SetsOnce(boolean h265) {
      this.h265 = h265;
    }

    @Override
    void answer(String head, String body) throws IOException {
      super.answer(head, body.replaceAll("sprop-[^;\r]*", "x-none=1"));
    }

    @Override
    void packet(int channel, ByteBuffer packet) throws IOException {
      if (channel == 0) {
        ByteBuffer unit = packet.slice(HEADER, packet.limit() - HEADER);
        int type = type(h265, unit.get(0));
        if ((h265 ? List.of(32, 33, 34) : List.of(7, 8)).contains(type)) {
          if (type == (h265 ? 33 : 7) && !unit.equals(sent.get(type))) {
            sent.remove(type + 1);
          }
          if (unit.equals(sent.put(type, unit))) {
            dropped++;
            return;
          }
        }
        packet.putShort(2, (short) (packet.getShort(2) - dropped));
      }
      super.packet(channel, packet);
    }
  }

  /**
   * Between a player and a node: loses the first picture packet after each seek, as ExoPlayer does.
   */
  static final class LosesFirstAfterASeek extends Habit {
    private int plays;
    private boolean due;

    @Override
    void answer(String head, String body) throws IOException {
      due |= Rewriter.header(head, "RTP-Info") != null && ++plays > 1;
      super.answer(head, body);
    }

    @Override
    void packet(int channel, ByteBuffer packet) throws IOException {
      if (channel == 0 && due) {
        due = false;
      } else {
        super.packet(channel, packet);
      }
    }
  }

  private static int type(boolean h265, byte first) {
    return h265 ? (first >> 1) & 0x3f : first & 0x1f;
  }
}
