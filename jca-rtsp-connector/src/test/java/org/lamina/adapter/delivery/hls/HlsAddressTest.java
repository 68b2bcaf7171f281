package org.lamina.adapter.delivery.hls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.UUID;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.adapter.api.Dialect;
import org.lamina.media.Refusal;
import org.lamina.media.title.TitleName;

class HlsAddressTest {
  private static final String KEY = "0123456789abcdef".repeat(2);
  private static final UUID EDITION = new UUID(1, 2);

  @ParameterizedTest
  @ValueSource(strings = {"o", "o/a%20b/c.mp4", "o/index.m3u8", "o/_viewing.x/folder/"})
  void aViewingsFilesNameTheTitleOfItsPlaylistWithoutTokens(String title) throws Exception {
    HlsAddress index = parse(title + "/index.m3u8?a=1&token=s3cret");
    HlsAddress file = parse(title + "/" + index.of(KEY, EDITION, "m4.m3u8"));
    assertThat(index.name()).isEqualTo(new TitleName("o", title.replaceFirst("o/?", "") + "?a=1"));
    assertThat(file)
        .isEqualTo(
            new HlsAddress(
                index.name(), index.path(), KEY, EDITION, "m4.m3u8", "?a=1&token=s3cret"));
    assertThat(file.toString()).doesNotContain("s3cret", KEY);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "index.m3u8",
        "o/a.mp4",
        "o/%2e%2e/a/index.m3u8",
        "o/a/index.m3u8?x=\"",
        "o/a/index.m3u8?x=\n#EXT"
      })
  void otherTargetsAreRefused(String target) {
    assertThatThrownBy(() -> parse(target)).isInstanceOf(Refusal.class);
  }

  private static HlsAddress parse(String target) throws Refusal {
    return HlsAddress.parse(target, origin -> new Dialect(List.of("token"), false, 1, null, null));
  }
}
