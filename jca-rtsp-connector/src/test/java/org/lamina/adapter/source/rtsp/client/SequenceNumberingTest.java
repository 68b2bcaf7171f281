package org.lamina.adapter.source.rtsp.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;
import org.lamina.media.timeline.Take;

class SequenceNumberingTest {
  private static final Track VIDEO = new Track("video", "H264", 90_000, Map.of(), "", "");
  private static final Track AUDIO = new Track("audio", "PCMU", 8000, Map.of(), "", "");

  /**
   * By letter: a whole picture, a key frame, a first, middle and last fragment, sound, and noise.
   */
  private static final Map<Character, String> PAYLOADS =
      Map.of(
          'p', "419a", 'k', "6588", 's', "5c819a", 'm', "5c0111", 'e', "5c4122", 'a', "ff", 'n',
          "00");

  /**
   * A packet is a letter, its number and its frame. An exclamation mark stands before one that
   * follows a loss, and a minus before one that is dropped.
   */
  @ParameterizedTest
  @CsvSource({
    "one counter, p1/0 a2/0 p3/1 a4/1 a5/2 s6/2 a7/3 e8/2",
    "one counter that wraps, p65534/0 a65535/0 a0/1 p1/1",
    "a loss under one counter, p1/0 a2/0 p3/1 a4/1 s5/2 !a7/2 !e8/2 a9/3 p10/3",
    "a loss that the other counter passes, p1/0 a1/0 p2/1 a2/1 a3/2 !p4/3",
    "a counter that stands, p7/0 s7/1 m7/1 -m7/1 e7/1 p7/2",
    "a counter in twos, p2/0 s4/1 e6/1 p8/2 !p12/4",
    "every other packet lost, s2/0 e4/0 s6/1 !s8/2",
    "a lost second packet, p1/0 !p3/2 p4/3",
    "a lost second and last packet, p1/0 !p3/2",
    "a step between even frames, p1/0 p2/1 p3/2 p4/3 p9/4 p10/5",
    "a lost frame, p1/0 p2/1 p3/2 p4/3 !p6/5",
    "a lost fragment, p1/0 p2/1 p3/2 p4/3 s5/4 !e7/4",
    "a lost first fragment, p1/0 p2/1 p3/2 p4/3 !e6/4",
    "a lost last fragment, p1/0 p2/1 p3/2 s4/3 m5/3 !p7/4",
    "lost parameter sets, p1/0 p2/1 p3/2 p4/3 !k6/4",
    "a lost B-frame, p1/0 p2/2 p3/1 p4/4 p5/3 !p7/5",
    "a jump among B-frames, p1/0 p2/2 p3/1 p4/4 p5/3 k2000/5",
    "a jump in time too, p1/0 p2/1 p3/2 p4/3 !k2000/50",
    "a counter that starts over, p11/0 p12/1 p13/2 p14/3 k0/4 p1/5",
    "a late packet, p1/0 p2/1 !p4/3 -p3/2 p5/4",
    "a step in even sound, a1/0 a2/1 a3/2 a4/3 a8/4 !a10/6",
    "another type in the same counter, a1/0 n2/1 a3/2",
    "another type with its own, a1/0 n900/0 a2/1 n901/1 a3/2"
  })
  void tellsALossFromAStep(String name, String packets) {
    List<String> seen = new ArrayList<>();
    SequenceNumbering numbering = new SequenceNumbering();
    SequenceNumbering.Input video =
        numbering.new Input(VIDEO, (packet, lost) -> seen.add(text(packet, lost)));
    SequenceNumbering.Input audio =
        numbering.new Input(AUDIO, (packet, lost) -> seen.add(text(packet, lost)));
    List<String> sent = List.of(packets.split(" ", 0));
    for (String word : sent) {
      RtpPacket packet = packet(word.replaceFirst("^[-!]", ""));
      (word.matches("[-!]?[an].*") ? audio : video).accept(packet);
    }
    video.flush();
    assertThat(seen)
        .as(name)
        .isEqualTo(sent.stream().filter(word -> !word.startsWith("-")).toList());
  }

  @Property(seed = "32")
  void aLostFragmentIsAlwaysSeen(
      @ForAll boolean shared,
      @ForAll @IntRange(max = 80) int audioStart,
      @ForAll @IntRange(min = 1, max = 88) int lost) {
    List<Integer> losses = new ArrayList<>();
    SequenceNumbering numbering = new SequenceNumbering();
    SequenceNumbering.Input video =
        numbering.new Input(VIDEO, (packet, missing) -> losses.add(missing));
    SequenceNumbering.Input audio = numbering.new Input(AUDIO, (packet, missing) -> {});
    int[] counters = {0, audioStart};
    for (int i = 0; i < 90; i++) {
      RtpPacket packet = packet("sme".charAt(i % 3) + "" + counters[0]++ + "/" + i / 3);
      if (i != lost) {
        video.accept(packet);
      }
      if (i % 2 == 0) {
        audio.accept(packet("a" + counters[shared ? 0 : 1]++ + "/" + i));
      }
    }
    assertThat(losses).hasSize(89).filteredOn(missing -> missing > 0).hasSize(1);
  }

  private static RtpPacket packet(String word) {
    char kind = word.charAt(0);
    String[] numbers = word.substring(1).split("/", 0);
    RtpPacket packet =
        Take.packet(
            Integer.parseInt(numbers[0]),
            3600 * Integer.parseInt(numbers[1]),
            kind != 's' && kind != 'm',
            HexFormat.of().parseHex(PAYLOADS.get(kind)));
    return kind == 'n' ? packet.typed(13) : packet;
  }

  private static String text(RtpPacket packet, int lost) {
    String payload =
        HexFormat.of().formatHex(packet.array(), RtpPacket.HEADER, packet.array().length);
    char kind =
        PAYLOADS.keySet().stream()
            .filter(key -> PAYLOADS.get(key).equals(payload))
            .findFirst()
            .orElseThrow();
    return (lost > 0 ? "!" : "") + kind + packet.sequence() + "/" + packet.timestamp() / 3600;
  }
}
