package org.lamina.adapter.source.rtsp.client;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.Request;

class OriginNoticeTest {
  @ParameterizedTest
  @CsvSource({
    "ANNOUNCE, CSeq, 1, '', BARE",
    "ANNOUNCE, Content-Type, application/sdp, v=0, NOTHING",
    "ANNOUNCE, Notice, 2101 End-of-Stream Reached, v=0, END",
    "SET_PARAMETER, x-notice, 2306, '', END",
    "ANNOUNCE, Event-Type, 2000 End-Of-Stream, '', END",
    "PLAY_NOTIFY, Notify-Reason, end-of-stream, '', END",
    "ANNOUNCE, Notice, 2103 Transition, '', NOTHING",
    "ANNOUNCE, X-Notice, 4401 Error Reading Content Data, '', FAILURE",
    "SET_PARAMETER, CSeq, 1, '', NOTHING"
  })
  void onlyANoticeOfTheEndIsOne(
      String method, String header, String value, String body, OriginNotice meant) {
    assertThat(
            OriginNotice.of(
                new Request(method, "*", Request.VERSION, new Headers().add(header, value), body)))
        .isEqualTo(meant);
  }
}
