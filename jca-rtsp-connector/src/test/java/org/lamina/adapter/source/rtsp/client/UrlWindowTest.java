package org.lamina.adapter.source.rtsp.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.media.Refusal;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.time.MediaTime;

class UrlWindowTest {
  @ParameterizedTest
  @CsvSource({
    "c?starttime=20300101T235958Z&endtime=20300102T010000Z, c?starttime=20300102T000004Z&endtime=20300102T010000Z",
    "c?n=1&start_time=2030_01_01_08_00_00, c?n=1&start_time=2030_01_01_08_00_06",
    "c?starttime=2030-01-01%2008%3A00%3A59.5z, c?starttime=2030-01-01%2008%3A01%3A05.5z",
    "c?starttime=now, c?starttime=now"
  })
  void aLaterStartIsSpeltAsTheFirstWas(String path, String later) {
    assertThat(UrlWindow.startingLater(path, Duration.ofSeconds(6))).isEqualTo(later);
  }

  @ParameterizedTest
  @CsvSource({
    "c?starttime=20300101T080000Z, 86400, true",
    "c?starttime=20300101T080000Z&endtime=20300101T080000Z, 86400, true",
    "c?starttime=20300101T080000Z&endtime=20300101T080100Z, 60, true",
    "c?starttime=2030_01_01_08_00_00&endtime=2030_01_01_08_01_00, 60, false",
    "c?starttime=2030_01_01_08_00_00, 86400, false"
  })
  void aStartTimeMakesARecordingOfATitleWithNoRange(String path, int seconds, boolean byTheClock)
      throws Refusal {
    Sdp stated = Sdp.parse("m=video 0 RTP/AVP 96\r\n");
    Sdp sdp = UrlWindow.of(path).orElseThrow().beside(stated).applyTo(stated, Instant.EPOCH);
    assertThat(sdp.duration()).isEqualTo(MediaTime.ofSeconds(seconds));
    assertThat(sdp.spans() != null).isEqualTo(byTheClock);
  }
}
