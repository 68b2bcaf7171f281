package org.lamina.adapter.source.rtsp.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.media.Refusal;
import org.lamina.media.rtp.RtpInfo;
import org.lamina.media.sdp.Sdp;

class ControlUrlsTest {
  @Test
  void aSessionsOwnUrlIsTheBaseOfItsTracks() throws Refusal {
    Sdp sdp = Sdp.parse("a=control:rtsp://o.test/s/7\nm=video 0 RTP/AVP 26\na=control:v");
    ControlUrls urls = ControlUrls.of("rtsp://o.test/film", new Headers(), sdp);
    assertThat(urls.tracks()).containsExactly("rtsp://o.test/s/7/v");
    assertThat(urls.resolved(0, "v")).contains("rtsp://o.test/s/v");
  }

  @ParameterizedTest
  @CsvSource({
    "rtsp://o.test/rec?cam=2&from=10/, v, rtsp://o.test/rec?cam=2&from=10/v",
    "rtsp://o.test/base, track 1, rtsp://o.test/base/track%201",
    "rtsp://o.test/base/, rtsp://inner.test/v, rtsp://inner.test/v",
    "rtsp://o.test/base/, *, rtsp://o.test/base/"
  })
  void joinsAsText(String base, String control, String track) throws Refusal {
    Sdp sdp = Sdp.parse("a=control:*\nm=video 0 RTP/AVP 26\na=control:" + control);
    assertThat(ControlUrls.of("rtsp://o.test/film", new Headers().add("Content-Base", base), sdp))
        .isEqualTo(new ControlUrls(base, List.of(track)));
  }

  @ParameterizedTest
  @CsvSource({
    "rtsp://o.test, p/id=7%241?t=5, rtsp://o.test/p/id=7%241?t=5",
    "rtsp://o.test/vod/, a//b, rtsp://o.test/vod/a//b",
    "rtsp://o.test/rec, ?cam=2, rtsp://o.test/rec?cam=2"
  })
  void aTitlesBytesGoUpstreamUnchanged(URI origin, String path, String url) {
    assertThat(ControlUrls.ofTitle(origin, path)).isEqualTo(url);
  }

  @ParameterizedTest
  @CsvSource({"rtsp://inner.test/f/11, rtsp://inner.test/f/1, 1", "11, 1, 1", "x, y, 0"})
  void rtpInfoIsMatchedByUrlOrElseByOrder(String one, String other, int trackOfOne) {
    RtpInfo first = new RtpInfo(one, 1, 1);
    RtpInfo second = new RtpInfo(other, 2, 2);
    assertThat(
            new ControlUrls("", List.of("rtsp://o.test/f/1", "rtsp://o.test/f/11"))
                .assign(List.of(first, second)))
        .isEqualTo(Map.of(trackOfOne, first, 1 - trackOfOne, second));
  }
}
