package org.lamina.node.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
}
