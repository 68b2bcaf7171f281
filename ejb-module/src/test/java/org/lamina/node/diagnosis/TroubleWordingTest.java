package org.lamina.node.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Description;
import org.lamina.media.title.Validity;

class TroubleWordingTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "cannot connect to the origin: Connection refused | true | false | nothing listens",
        "the origin's host name x.example is unknown | true | false | DNS",
        "the origin answered DESCRIBE with 401 Unauthorized | true | false | password",
        "the origin answered DESCRIBE with 404 Not Found | false | false | nothing at that path",
        "the origin answered DESCRIBE with 404 Not Found | true | true | Give the path",
        "the origin did not answer DESCRIBE within 10 s | true | false | may not be an RTSP server"
      })
  void aFailureComesWithWhatToTry(String cause, boolean noPath, boolean ok, String advice) {
    Diagnosis diagnosis = TroubleWording.refused(cause, noPath);

    assertThat(diagnosis.ok()).isEqualTo(ok);
    assertThat(diagnosis.advice()).contains(advice);
  }

  @Test
  void aServerWithNoValidatorIsToldWhatChecksCannotSee() {
    var bare = new Description("m=video 0 RTP/AVP 96\r\n", MediaTime.ofMillis(6000), Validity.NONE);
    var dated = new Validity("a date", null, false, Duration.ZERO, Caching.UNRESTRICTED);

    assertThat(TroubleWording.described(bare, List.of()).advice())
        .contains("Last-Modified", "purge");
    assertThat(TroubleWording.described(bare.with(dated), List.of()).advice()).isEmpty();
  }
}
