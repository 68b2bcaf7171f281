package org.lamina.media.title;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QuerySecretsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "a?token=%s",
        "a?n=1&SIG=%s&m=2",
        "a?key=%s&password=%<s",
        "a?X-Amz-Credential=%s&X-Amz-Date=1&X-Amz-Signature=%<s",
        "a?access_token=%s",
        "a?api_key=%s",
        "password=%s&channel=1",
        "user=admin_password=%s",
        "a?wmsAuthSign=%s",
        "user=admin&password=%s&channel=1",
        "DESCRIBE rtsp://node/o/a?pwd=%s was refused",
        "{\"title\":\"o/a?token=%s\",\"n\":1}"
      })
  void aSecretsValueGoesAndNothingElse(String text) {
    String masked = text.formatted("(hidden)");
    assertThat(QuerySecrets.mask(text.formatted("s3/c+r=t%2F"))).isEqualTo(masked);
    assertThat(QuerySecrets.mask(masked)).isEqualTo(masked);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "token.mp4",
        "a?starttime=20300101T080000Z",
        "a?monkey=1&design=2&keyframe=3",
        "a?token="
      })
  void otherNamesStay(String text) {
    assertThat(QuerySecrets.mask(text)).isEqualTo(text);
  }
}
