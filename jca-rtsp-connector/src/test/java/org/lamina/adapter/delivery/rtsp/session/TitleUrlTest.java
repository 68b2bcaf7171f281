package org.lamina.adapter.delivery.rtsp.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.adapter.rtsp.RtspStatus;
import org.lamina.media.Refusal;
import org.lamina.media.title.TitleName;

class TitleUrlTest {
  @ParameterizedTest
  @CsvSource({
    "rtsp://n:8554/o/p/id=7%241?t=5, p/id=7%241?t=5,",
    "RTSP://n/o/film/trackID=0?k=1, film?k=1, 0",
    "rtsp://n/o/film?k=1/trackID=0, film?k=1, 0",
    "rtsp://n/o/film?k=1/trackID=0?k=1, film?k=1, 0",
    "/o/a..b?up=../x, a..b?up=../x,",
    "rtsp://n/o/trackID=12, '', 12"
  })
  void namesATitleAndATrack(String url, String path, Integer track) throws Refusal {
    assertThat(TitleUrl.parse(url)).isEqualTo(new TitleUrl(new TitleName("o", path), track));
  }

  @ParameterizedTest
  @CsvSource({
    "*, 404",
    "rtsp://n/, 404",
    "http://n/o/f, 404",
    "/o/../f, 400",
    "/o/a%2F%2e%2E, 400",
    "/o/%252e%252e/f, 400",
    "/o/..%20/f, 400",
    "/o/a\tb, 400"
  })
  void refuses(String url, int status) {
    assertThatThrownBy(() -> TitleUrl.parse(url))
        .isInstanceOfSatisfying(
            Refusal.class, refusal -> assertThat(RtspStatus.of(refusal)).isEqualTo(status));
  }

  @Test
  void aContentBaseMeansItsTitle() throws Refusal {
    TitleName film = new TitleName("o", "film?k=1");
    assertThat(TitleUrl.parse("/o/film?k=1/").meaning(film).name()).isEqualTo(film);
  }

  @Test
  void whatPlayersMakeOfTheLongestUrlNamesItsTitle() throws Refusal {
    String base = "rtsp://n/o/film";
    String query = "?" + "k".repeat(4000 - base.length() - 1);
    TitleUrl.requireDescribable(base + query);
    for (String url :
        List.of(
            base + "/trackID=15" + query,
            base + query + "/trackID=15",
            base + query + "/trackID=15" + query,
            "rtsp://n:554/_signed.1.one.abc/o/film/trackID=15" + query)) {
      assertThat(TitleUrl.parse(url))
          .isEqualTo(new TitleUrl(new TitleName("o", "film" + query), 15));
    }
    assertThatThrownBy(() -> TitleUrl.requireDescribable(base + query + "k"))
        .hasMessageContaining("longer than 4000");
    assertThatThrownBy(() -> TitleUrl.parse("/o/" + "a".repeat(4001) + "/trackID=0"))
        .hasMessageContaining("longer than 4000");
  }

  @Property(seed = "13")
  void anyPathIsKeptOrRefused(@ForAll String path) {
    try {
      assertThat(TitleUrl.parse("rtsp://n/o/" + path).name()).isEqualTo(new TitleName("o", path));
    } catch (Refusal refusal) {
      assertThat(RtspStatus.of(refusal)).isIn(400, 404, 414);
    }
  }
}
