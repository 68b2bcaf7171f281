package org.lamina.web.front;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ViewerFilterTest {
  @ParameterizedTest
  @ValueSource(strings = {"/hls/a/b.mp4/index.m3u8", "/web/a/caf%C3%A9%20au+lait.png", "/web/a/"})
  void takesPlainPaths(String path) {
    assertThat(ViewerFilter.isPlain(path)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/hls",
        "/website/a",
        "/api/v1/cache",
        "/web/../api/v1/cache",
        "/web/%2E%2e/users.xhtml",
        "/web/a/..;/b",
        "/web//a",
        "/web/a%2Fb",
        "/web/a%5cb",
        "/web/a\\b",
        "/web/a%00",
        "/web/a%4",
        "/web/a%zz",
        "/web/a%E9",
        "/web/café"
      })
  void leavesOthersToTheContainer(String path) {
    assertThat(ViewerFilter.isPlain(path)).isFalse();
  }
}
