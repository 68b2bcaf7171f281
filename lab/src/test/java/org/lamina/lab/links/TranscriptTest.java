package org.lamina.lab.links;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TranscriptTest {
  @Test
  void pairsRequestsWithAnswersThatComeOutOfOrderBetweenSegments() {
    String query =
        "GET_PARAMETER * RTSP/1.0\r\nCSeq: 1\r\nLamina-Message: QUERY\r\nContent-Length: 12\r\n\r\ntitle: a/b\r\n";
    String ping = "GET_PARAMETER * RTSP/1.0\r\nCSeq: 2\r\nLamina-Message: PING\r\n\r\n";
    String pong = "RTSP/1.0 200 OK\r\nCSeq: 2\r\n\r\n";
    String reply = "RTSP/1.0 200 OK\r\nCSeq: 1\r\nContent-Length: 10\r\n\r\nblock: 4\r\n";
    String segment = "$\0\1\200" + "\r\n".repeat(192);

    Transcript transcript =
        Transcript.of(
            (query + ping + ping.replace('2', '3')).getBytes(ISO_8859_1),
            (pong + segment + reply + "RTSP/1.0 2").getBytes(ISO_8859_1));

    assertThat(transcript.all("PING", "")).containsExactly(new Transcript.Exchange(ping, pong));
    assertThat(transcript.all("QUERY", "a/b"))
        .containsExactly(new Transcript.Exchange(query, reply));
    assertThat(transcript.all("QUERY", "a/c")).isEmpty();
    assertThat(transcript.exchanges().get(0).blocksOffered()).isEqualTo(1);
  }
}
