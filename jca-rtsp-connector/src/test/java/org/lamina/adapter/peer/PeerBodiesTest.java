package org.lamina.adapter.peer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.adapter.api.PeerHoldings;
import org.lamina.adapter.api.PeerQuery;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.block.SegmentId;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Description;
import org.lamina.media.title.TitleName;
import org.lamina.media.title.Validity;

/** The examples are version 1 of the protocol: nodes of other releases send and expect them. */
class PeerBodiesTest {
  private static final UUID EDITION = new UUID(1, 2);
  private static final String HELLO =
      lines("version: 1", "node: " + "a".repeat(32), "nonce: " + "b".repeat(32));
  private static final String QUERY =
      lines(
          "title: videos/a/b.mp4?at=1:2",
          "version: v",
          "window: 4-6,30",
          "witnesses: ",
          "promise: 46",
          "role: child");
  private static final String REPLY =
      lines(
          "coming: 12",
          "edition: " + EDITION,
          "lifetime: 60",
          "validator: 2030-01-01T07:00:00Z",
          "age: 17",
          "block: 4 8000000/9f3a01c2 10000000/1b more 2 48,90,0,121",
          "block: 5 10000000/1b 11500000/0 last 1 7");
  private static final String FETCH =
      lines(
          "seen: 17",
          "rate: 800000",
          "miss: " + EDITION + " blocks=4 layers=0-1",
          "prefetch: " + EDITION + " blocks=5-6,2 layers=3",
          "prefetch: " + EDITION + " blocks=7 layers=0,2");
  private static final String DESCRIPTION =
      lines(
          "age: 0",
          "media: bT12aWRlbyAwIFJUUC9BVlAgOTYNCmE9cnRwbWFwOjk2IEgyNjQvOTAwMDANCg==",
          "duration: 12000000");

  @Test
  void hello() {
    PeerGreeting greeting = new PeerGreeting("a".repeat(32), "b".repeat(32));

    assertThat(greeting.format()).isEqualTo(HELLO);
    assertThat(PeerGreeting.parse(HELLO)).isEqualTo(greeting);
    assertThat(PeerGreeting.parse("version: 2\nlater: field\n" + HELLO)).isEqualTo(greeting);
  }

  @Test
  void eachGreetingHasANonceOfItsOwn() {
    String node = PeerGreeting.token();

    assertThat(PeerGreeting.parse(PeerGreeting.from(node).format()).nonce())
        .isNotEqualTo(PeerGreeting.from(node).nonce());
  }

  @Test
  void query() {
    PeerQuery query =
        new PeerQuery(
            new TitleName("videos", "a/b.mp4?at=1:2"),
            "v",
            List.of(4, 5, 6, 30),
            List.of(),
            46,
            true);

    assertThat(PeerBodies.format(query)).isEqualTo(QUERY);
    assertThat(PeerBodies.query(QUERY)).isEqualTo(query);
    assertThat(PeerBodies.query(QUERY.replace("child", "sibling")).ofParent()).isFalse();
  }

  @Test
  void reply() {
    Landmark seam = new Landmark(MediaTime.ofMillis(10_000), 0x1b);
    Block first =
        new Block(
            new BlockId(EDITION, 4),
            new Landmark(MediaTime.ofMillis(8000), 0x9f3a01c2),
            seam,
            false,
            List.of(48L, 90L, 0L, 121L));
    Block last =
        new Block(
            new BlockId(EDITION, 5),
            seam,
            Landmark.at(MediaTime.ofMillis(11_500)),
            true,
            List.of(7L));
    PeerHoldings holdings =
        new PeerHoldings(
            List.of(new PeerHoldings.Offered(first, 2), new PeerHoldings.Offered(last, 1)),
            List.of(12),
            new Validity(
                "2030-01-01T07:00:00Z",
                Duration.ofSeconds(60),
                false,
                Duration.ofSeconds(17),
                Caching.UNRESTRICTED),
            false);

    assertThat(PeerBodies.format(holdings)).isEqualTo(REPLY);
    assertThat(PeerBodies.holdings(REPLY)).isEqualTo(holdings);
    assertThat(PeerBodies.holdings(REPLY.replace("age: 17", "")).validity().age())
        .isEqualTo(Validity.UNKNOWN_AGE);
    assertThat(PeerBodies.holdings(PeerBodies.format(holdings.whileChecking())).checking())
        .isTrue();
    assertThat(PeerBodies.format(PeerHoldings.NONE)).isEqualTo("coming: \r\n");
    assertThat(PeerBodies.holdings("coming: \r\n")).isEqualTo(PeerHoldings.NONE);
  }

  @Test
  void fetch() {
    FetchBody demand =
        new FetchBody(
            17,
            800_000L,
            List.of(segment(4, 0), segment(4, 1)),
            List.of(segment(5, 3), segment(6, 3), segment(2, 3), segment(7, 0), segment(7, 2)));
    FetchBody nothing = new FetchBody(0, null, List.of(), List.of());

    assertThat(demand.format()).isEqualTo(FETCH);
    assertThat(FetchBody.parse(FETCH)).isEqualTo(demand);
    assertThat(nothing.format()).isEqualTo(lines("seen: 0", "rate: 0"));
    assertThat(FetchBody.parse(nothing.format())).isEqualTo(nothing);
  }

  @Test
  void description() throws Refusal {
    Description description =
        new Description(
            lines("m=video 0 RTP/AVP 96", "a=rtpmap:96 H264/90000"),
            MediaTime.ofMillis(12_000),
            Validity.NONE);

    assertThat(PeerBodies.title("title: videos/a.mp4\r\n"))
        .isEqualTo(new TitleName("videos", "a.mp4"));
    assertThat(PeerBodies.format(description)).isEqualTo(DESCRIPTION);
    assertThat(PeerBodies.description(DESCRIPTION)).isEqualTo(description);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "version: 1 | version: 2 | speaks version 1",
        "node: a | node: A | malformed",
        "nonce: b | nonce: | malformed",
        "nonce | once | nonce is missing"
      })
  void aMalformedHelloIsRefused(String good, String bad, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PeerGreeting.parse(HELLO.replace(good, bad)))
        .withMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "videos/a/ | /a/ | malformed",
        "4-6 | -4 | malformed",
        "4-6 | 0-999999999 | more than 1000",
        "4-6 | 0-999 | more than 1000",
        "46 | soon | soon",
        "role | part | role is missing"
      })
  void aMalformedQueryIsRefused(String good, String bad, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PeerBodies.query(QUERY.replace(good, bad)))
        .withMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "edition | addition | edition is missing", "more | less | malformed",
            "more 2 | more 0 | no block can", "more 2 | more 5 | no block can",
        "48, | 0, | no block can", "48, | 67108865, | no block can",
            "block: 4 | block: 3 | no block can", "11500000 | 9000000 | no block can"
      })
  void aMalformedReplyIsRefused(String good, String bad, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PeerBodies.holdings(REPLY.replace(good, bad)))
        .withMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "seen | scene | seen is missing",
        "800000 | fast | fast",
        "layers=3 | layers=30 | malformed",
        "blocks=4 | blocks=x | malformed",
        "blocks=4 | blocks=0-500 | more than 1000 segments"
      })
  void aMalformedFetchIsRefused(String good, String bad, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> FetchBody.parse(FETCH.replace(good, bad)))
        .withMessageContaining(cause);
  }

  @Test
  void aMalformedDescriptionIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PeerBodies.description(DESCRIPTION.replace("12000000", "0")))
        .withMessageContaining("not positive");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PeerBodies.description(lines("media: ?!", "duration: 1")))
        .withMessageContaining("base64");
    assertThatThrownBy(() -> PeerBodies.description(lines("media: ", "duration: 1")))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("no RTP/AVP track");
  }

  private static SegmentId segment(int block, int layer) {
    return new SegmentId(new BlockId(EDITION, block), layer);
  }

  private static String lines(String... lines) {
    return String.join("\r\n", lines) + "\r\n";
  }
}
