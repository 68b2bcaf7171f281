package org.lamina.media.sdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.UUID;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.media.Refusal;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.media.title.Validity;

class SdpTest {
  private static final String VIDEO = "m=video 0 RTP/AVP 96\na=rtpmap:96 h264/90000\n";

  @ParameterizedTest
  @CsvSource({"npt=0- 596.48, 596.48", "npt=now-12, 12", "npt=0-,", "npt=now-,", "npt=0-0,"})
  void theRangeGivesTheDuration(String range, Double seconds) throws Refusal {
    MediaTime duration = seconds == null ? null : MediaTime.ofSeconds(seconds);
    assertThat(Sdp.parse("a=range:" + range + "\n" + VIDEO).duration()).isEqualTo(duration);
    assertThat(Sdp.parse(VIDEO + "a=range:" + range).duration()).isEqualTo(duration);
  }

  @ParameterizedTest
  @CsvSource({
    "video, 96 H264/30000, H264/90000",
    "video, 96 h265/1000, h265/90000",
    "video, 96 H264, H264/90000",
    "video, 96 H264/0, H264/90000",
    "video, 97 H264/90000, H264/90000",
    "video, 96 MP4V-ES/30000, MP4V-ES/30000",
    "audio, 96 opus/16000/2, opus/48000/2",
    "audio, 96 G722/16000, G722/8000",
    "audio, 96 PCMA/16000, PCMA/16000"
  })
  void aFormatHasTheClockThatItsRfcFixes(String kind, String stated, String offered)
      throws Refusal {
    Sdp sdp = Sdp.parse("m=" + kind + " 0 TCP/RTP/AVP 96\na=rtpmap:" + stated).withStandardClocks();
    assertThat(offer(sdp)).contains("a=rtpmap:96 " + offered + "\r\n");
    assertThat(Sdp.of(sdp.description()).tracks()).isEqualTo(sdp.tracks());
  }

  @Test
  void aStoredDescriptionKeepsTheClockOfItsBlocks() throws Refusal {
    var stored =
        new Description("m=video 0 RTP/AVP 96\r\na=rtpmap:96 H264/30000\r\n", null, Validity.NONE);
    assertThat(Sdp.of(stored).tracks().get(0).clockRate()).isEqualTo(30_000);
  }

  @Test
  void viewersLearnNothingOfTheOriginOrItsSession() throws Refusal {
    Sdp sdp =
        Sdp.parse(
            "o=- 1 1 IN IP4 o.test\n"
                + VIDEO
                + "a=ssrc:1\na=control:rtsp://o.test/v\nm=audio 0 RTP/SAVP 0\nm=audio 9 RTP/AVP 8 0\na=control:audio");
    assertThat(sdp.tracks().stream().map(track -> track.encoding() + "/" + track.clockRate()))
        .containsExactly("H264/90000", "PCMA/8000");
    assertThat(offer(sdp)).doesNotContain("o.test", "ssrc");
    assertThat(Sdp.parse(offer(sdp)).tracks())
        .extracting(Track::control)
        .containsExactly("trackID=0", "trackID=1");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, Sdp.MAX_TRACKS + 1})
  void refusesTooFewOrTooManyTracks(int count) {
    assertThatThrownBy(() -> Sdp.parse(VIDEO.repeat(count)))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("track");
  }

  @Provide
  Arbitrary<String> descriptions() {
    return Combinators.combine(
            Arbitraries.of(
                "",
                "m=",
                "m=audio 0 RTP/AVP 96",
                "a=rtpmap:96 ",
                "a=rtpmap:96 L16/",
                "a=fmtp:96 ",
                "a=range:npt=0-",
                "a=lang:"),
            Arbitraries.oneOf(
                Arbitraries.of("", "0", "8000/2", ";=;"), Arbitraries.strings().ofMaxLength(6)))
        .as(String::concat)
        .list()
        .ofMaxSize(12)
        .map(lines -> String.join("\n", lines));
  }

  @Property(seed = "11", tries = 1000)
  void aDescriptionIsRefusedOrSurvivesBeingOffered(@ForAll("descriptions") String text)
      throws Refusal {
    Sdp sdp;
    try {
      sdp = Sdp.parse(text);
    } catch (Refusal refusal) {
      assertThat(refusal.kind()).isEqualTo(Refusal.Kind.SOURCE_FAILED);
      return;
    }
    assertThat(sdp.tracks()).allMatch(track -> track.clockRate() > 0);
    assertThat(Sdp.parse(offer(sdp)).description()).isEqualTo(sdp.description());
  }

  @Test
  void onlyGStreamerIsOfferedTheFeedbackProfile() throws Refusal {
    Description media =
        Sdp.parse("m=video 0 RTP/AVP 127\na=rtpmap:127 H264/90000\nm=audio 0 RTP/AVP 0")
            .description();
    Title title = new Title(new TitleName("o", "film"), new UUID(1, 2), media);
    assertThat(
            SdpOffer.write(
                title,
                "rtsp://node/o/film",
                RetransmissionOffer.forPlayer("LibVLC/3.0 (LIVE555)"),
                false))
        .contains("m=video 0 RTP/AVP 127\r\n", "a=rtcp-fb:127 nack\r\n")
        .doesNotContain("AVPF", "rtx");
    assertThat(
            SdpOffer.write(
                title,
                "rtsp://node/o/film",
                RetransmissionOffer.forPlayer("GStreamer/1.22.0"),
                false))
        .contains(
            "m=video 0 RTP/AVPF 127 126\r\n",
            "a=rtpmap:126 rtx/90000\r\na=fmtp:126 apt=127;rtx-time=2000\r\n",
            "m=audio 0 RTP/AVPF 0 125\r\n",
            "a=rtpmap:125 rtx/8000\r\n");
  }

  private static String offer(Sdp sdp) throws Refusal {
    return SdpOffer.write(
        new Title(new TitleName("o", "film"), new UUID(1, 2), sdp.description()),
        "rtsp://node/o/film",
        RetransmissionOffer.REPEAT,
        false);
  }

  @Test
  void aRecordingIsOfferedToAnotherNodeWithItsTimesAndTheNeedForStamps() throws Refusal {
    Sdp atOrigin =
        Sdp.parse(
            "a=range:clock=20300101T080200Z-20300101T080300Z 20300101T080000Z-20300101T080100Z\nm=audio 0 RTP/AVP 8");
    Title title = new Title(new TitleName("o", "a"), new UUID(1, 2), atOrigin.description());

    Sdp atChild =
        Sdp.parse(SdpOffer.write(title, "rtsp://node/o/a", RetransmissionOffer.REPEAT, false));

    assertThat(atOrigin.duration()).isEqualTo(MediaTime.ofSeconds(180));
    assertThat(atOrigin.onvif()).isFalse();
    assertThat(atChild.description()).isEqualTo(atOrigin.description());
    assertThat(atChild.onvif()).isTrue();
  }
}
