package org.lamina.web.watch;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BrowserAddressesTest {
  @Test
  void thePlaylistsNameStandsBeforeTheQuery() {
    assertThat(new BrowserAddresses("http://n", "nvr/cam?a=1?b").hls())
        .isEqualTo("http://n/hls/nvr/cam/index.m3u8?a=1?b");
    assertThat(new BrowserAddresses("http://n", "library/a.mp4").hls())
        .isEqualTo("http://n/hls/library/a.mp4/index.m3u8");
  }

  @Test
  void aQueryStaysInsideTheEmbedCodesAttribute() {
    assertThat(new BrowserAddresses("http://n", "nvr/cam?a=\"><b>&copy=1").embedCode())
        .startsWith("<iframe src=\"http://n/watch/nvr/cam?a=&quot;>&lt;b>&amp;copy=1\" ");
  }
}
