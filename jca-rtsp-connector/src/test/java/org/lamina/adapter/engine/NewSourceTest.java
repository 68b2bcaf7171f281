package org.lamina.adapter.engine;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.api.Lookup;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.Response;
import org.lamina.media.block.Block;
import org.lamina.media.time.Landmark;
import org.lamina.media.title.Title;

/**
 * A kind of source that the product does not know, registered by one line of the tests' resources.
 */
class NewSourceTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final Upstream SLIDES =
      new Upstream(URI.create("slides://deck"), null, Upstream.Transport.TCP, Dialect.PLAIN);

  private final Beans beans = new Beans();
  private Engine engine;

  @BeforeEach
  void start(@TempDir Path cache) throws IOException {
    engine =
        new Engine(
            new EngineSettings(new InetSocketAddress(LOOPBACK, 0), cache, null, null, null, false),
            task -> new Thread(task).start(),
            beans.listeners());
    engine.admitViewers();
  }

  @AfterEach
  void stop() {
    engine.close();
  }

  @Test
  void itsOriginsHaveTitlesThatAreDescribedAndRevalidated() throws Exception {
    assertThat(engine.describe(SLIDES, "film")).isEqualTo(Beans.TITLE.description());
    var stale = new Title(Beans.TITLE.name(), new UUID(8, 9), Beans.TITLE.description());
    assertThat(
            engine
                .resolve(stale.name(), "film", new Lookup.Ask(SLIDES, stale, null, false))
                .get(1, MINUTES))
        .isEqualTo(Beans.TITLE);
  }

  @Test
  void itsTitlePlaysToAnRtspViewer() throws IOException {
    beans.lookup = new Lookup.Ask(SLIDES, null, null, false);
    fill();
    try (var viewer = new Peer(new Socket(LOOPBACK, engine.address().getPort()))) {
      Response setUp = viewer.ask("SETUP", new Headers().add("Transport", "RTP/AVP/TCP;unicast"));
      Response play =
          viewer.ask(
              "PLAY", new Headers().add("Session", setUp.headers().first("Session").orElseThrow()));
      assertThat(play.status()).isEqualTo(200);
      while (viewer.media.size() < 4) {
        viewer.read();
      }
      assertThat(viewer.media).hasSize(4).doesNotHaveDuplicates();
    }
  }

  @Test
  void itsBlocksAreStored() throws Exception {
    beans.onFilled =
        block -> {
          try {
            engine.store(Beans.FILL, block, List.of(0));
          } catch (IOException failure) {
            throw new UncheckedIOException(failure);
          }
        };
    assertThat(engine.inventory()).isEmpty();
    fill();
    assertThat(beans.outcome.get(1, MINUTES).kind()).isEqualTo(FillOutcome.Kind.DONE);
    assertThat(beans.blocks).extracting(Block::last).containsExactly(false, true);
    for (Block block : beans.blocks) {
      assertThat(engine.inspect(block.segment(0))).isEqualTo(block);
    }
  }

  @Test
  void aViewerLearnsWhyTheFillOfAnUnknownKindCannotStart() throws IOException {
    var unknown =
        new Upstream(URI.create("paper://deck"), null, Upstream.Transport.TCP, Dialect.PLAIN);
    engine.startFill(
        new FillOrder(Beans.FILL, Beans.TITLE, unknown, Landmark.START, false, 4, Set.of()));
    try (var viewer = new Peer(new Socket(LOOPBACK, engine.address().getPort()))) {
      Response setUp = viewer.ask("SETUP", new Headers().add("Transport", "RTP/AVP/TCP;unicast"));
      Response play =
          viewer.ask(
              "PLAY", new Headers().add("Session", setUp.headers().first("Session").orElseThrow()));
      assertThat(play.status()).isEqualTo(404);
      assertThat(play.body()).contains("the origin has no titles");
    }
  }

  private void fill() {
    engine.startFill(
        new FillOrder(Beans.FILL, Beans.TITLE, SLIDES, Landmark.START, false, 4, Set.of()));
  }
}
