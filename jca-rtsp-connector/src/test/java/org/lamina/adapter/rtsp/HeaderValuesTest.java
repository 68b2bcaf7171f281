package org.lamina.adapter.rtsp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Function;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.media.rtp.RtpInfo;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.NptRange;

/** Each row is a header's value as it is read, and as it is then written: blank if refused. */
class HeaderValuesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      npt=0-                           | npt=0-
      npt=0- 596.48                    | npt=0-596.48
      NPT = 4.500 - 12.                | npt=4.5-12
      npt=now-12                       | npt=now-12
      npt=-.5                          | npt=now-0.5
      npt=1:02:03.25-                  | npt=3723.25-
      npt=10-20;time=20300101T080000Z  | npt=10-20
      npt=01:30-1.2e+03                | npt=90-1200
      npt=ten-                         |
      npt=1e3-                         |
      npt=5                            |
      smpte=0:10:00-                   |
      """)
  void range(String read, String written) {
    check(read, written, text -> NptRange.parse(text).map(NptRange::toString).orElse(null));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      RTP/AVP/TCP;unicast                             | RTP/AVP/TCP;unicast
      rtp/avp/tcp; interleaved=4                      | RTP/AVP/TCP;unicast;interleaved=4-5
      RTP/AVP;interleaved=0-1;mode="PLAY"             | RTP/AVP/TCP;unicast;interleaved=0-1
      RTP/AVP/UDP;client_port=8-9;destination=o.test  | RTP/AVP;unicast;client_port=8-9
      RTP/AVP;server_port=6-7;ssrc=fedcba9            | RTP/AVP;unicast;server_port=6-7;ssrc=0FEDCBA9
      RTP/AVP;multicast,RTP/AVP/TCP                   | RTP/AVP/TCP;unicast
      RTP/AVP;client_port=65535                       | RTP/AVP;unicast
      RTP/AVP/TCP;interleaved=255-256                 |
      RTP/AVP;mode=record                             |
      RTP/SAVP;client_port=8-9                        |
      """)
  void transport(String read, String written) {
    check(
        read,
        written,
        text ->
            TransportHeader.parse(text).stream()
                .findFirst()
                .map(TransportHeader::toString)
                .orElse(null));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      url=v;seq=1;rtptime=4294965000       | url=v;seq=1;rtptime=4294965000
      url=v;rtptime=-1;seq=65537           | url=v;seq=1;rtptime=4294967295
      url="rtsp://o.test/v" ; SEQ=2        | url=rtsp://o.test/v;seq=2
      url=a,b;c=1/v;seq=1, url=a;rtptime=3 | url=a,b;c=1/v;seq=1,url=a;rtptime=3
      """)
  void rtpInfo(String read, String written) {
    check(read, written, text -> RtpInfo.format(RtpInfo.parse(text)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      aB+1             | aB+1;timeout=60
      7 ; Timeout = 30 | 7;timeout=30
      7;timeout=0      | 7;timeout=60
      7;timeout=soon   | 7;timeout=60
      """)
  void session(String read, String written) {
    check(read, written, text -> SessionHeader.parse(text).toString());
  }

  @Test
  void textCannotStartAnotherLine() {
    assertThat(new Headers().add("A", "1\r\nB: 2").first("a")).contains("1  B: 2");
    assertThat(Printable.of("a\nb")).isEqualTo("a\\u000ab");
  }

  @Provide
  Arbitrary<String> nearlyValid() {
    return Arbitraries.oneOf(
            Arbitraries.of(
                "npt=",
                "now",
                "-",
                ".",
                ":",
                ";",
                ",",
                " ",
                "=",
                "\"",
                "url=",
                ";seq=",
                ";rtptime=",
                "RTP/AVP",
                "/TCP",
                ";interleaved=",
                ";client_port=",
                ";ssrc=",
                ";timeout=",
                "7",
                "99999999999999999999"),
            Arbitraries.strings().ofMaxLength(3))
        .list()
        .ofMaxSize(10)
        .map(parts -> String.join("", parts));
  }

  @Property(seed = "7", tries = 3000)
  void whatIsReadCanBeWrittenAndReadAgain(@ForAll("nearlyValid") String text) {
    NptRange.parse("npt=" + text)
        .ifPresent(range -> assertThat(NptRange.parse(range.toString())).contains(range));
    for (TransportHeader choice : TransportHeader.parse("RTP/AVP" + text)) {
      assertThat(TransportHeader.parse(choice.toString())).containsExactly(choice);
    }
    SessionHeader session = SessionHeader.parse(text);
    assertThat(SessionHeader.parse(session.toString())).isEqualTo(session);
    assertThat(RtpInfo.parse(text))
        .allMatch(entry -> entry.sequence() == null || entry.sequence() >>> 16 == 0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "url=a;seq=1;rtptime=2;url=b;seq=3;rtptime=4",
        "url=a; seq=1 rtptime=2, url=b;seq=3;rtptime=4,"
      })
  void rtpInfoMayHaveOtherSeparators(String header) {
    assertThat(RtpInfo.parse(header))
        .containsExactly(new RtpInfo("a", 1, 2), new RtpInfo("b", 3, 4));
  }

  @Property(seed = "8")
  void numbersSurviveWriting(@ForAll @IntRange(max = 65535) int sequence, @ForAll int bits) {
    NptRange range = new NptRange(new MediaTime(Integer.toUnsignedLong(bits) * 37), null);
    assertThat(NptRange.parse(range.toString())).contains(range);
    RtpInfo info = new RtpInfo("rtsp://o.test/a;b,c", sequence, bits);
    assertThat(RtpInfo.parse(RtpInfo.format(List.of(info, info)))).containsExactly(info, info);
  }

  private static void check(String read, String written, Function<String, String> rewrite) {
    assertThat(rewrite.apply(read)).isEqualTo(written);
    if (written != null) {
      assertThat(rewrite.apply(written)).isEqualTo(written);
    }
  }
}
