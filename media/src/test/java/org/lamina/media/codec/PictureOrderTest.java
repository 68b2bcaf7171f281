package org.lamina.media.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.OptionalInt;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.media.rtp.ParameterList;
import org.lamina.media.sdp.Track;

class PictureOrderTest {

  /** The sets are x264's and x265's; the figures follow from ffmpeg's trace of them. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          H264 | sprop-parameter-sets=Z2QAHqzZQKAv+XARAAADAAEAAAMAPA8WLZY=,aO+8sA== | 16
          H264 | sprop-parameter-sets=Z0LAHtoCgL/lwEQAAAMABAAAAwDIPFi6gA==,aM4PyA== |
          H265 | sprop-sps=QgECAWAAAAMAkAAAAwAAAwA/AACgBQIBcfLllZSsqUmF4C0BAAADAAEAAAMAHgg= | 128
          H264 | sprop-parameter-sets=Z2QA |
          H264 | sprop-parameter-sets=not base64 |
          H265 | x=y |
          """)
  void readsTheLongestStepFromTheSdp(String encoding, String parameters, Integer frames) {
    Track track = new Track("video", encoding, 90_000, ParameterList.parse(parameters), "", "");
    assertThat(PictureOrder.longestStep(track))
        .isEqualTo(frames == null ? OptionalInt.empty() : OptionalInt.of(frames));
  }
}
