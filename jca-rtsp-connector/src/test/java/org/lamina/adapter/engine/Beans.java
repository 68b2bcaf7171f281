package org.lamina.adapter.engine;

import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.DeliveryStats;
import org.lamina.adapter.api.FillListener;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.api.Lookup;
import org.lamina.adapter.api.LookupListener;
import org.lamina.adapter.api.PeerListener;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.adapter.api.ReadListener;
import org.lamina.adapter.api.Trouble;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.api.Viewer;
import org.lamina.adapter.api.ViewerCredentials;
import org.lamina.adapter.api.ViewingLimits;
import org.lamina.adapter.api.ViewingListener;
import org.lamina.media.block.Block;
import org.lamina.media.block.SegmentId;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.media.title.Validity;

/** Knows one title, supplies it from one fill, and notes what it is told. */
final class Beans implements LookupListener, ViewingListener, ReadListener {
  static final long FILL = 1;
  static final String MEDIA = "m=video 0 RTP/AVP 96\r\na=rtpmap:96 H264/90000\r\n";
  static final Title TITLE =
      new Title(
          new TitleName("o", "film"),
          new UUID(1, 2),
          new Description(MEDIA, MediaTime.ofMillis(4000), Validity.NONE));

  final List<Block> blocks = new CopyOnWriteArrayList<>();
  final List<String> viewingEnds = new CopyOnWriteArrayList<>();
  final CompletableFuture<FillOutcome> outcome = new CompletableFuture<>();

  volatile Consumer<Block> onFilled = block -> {};
  volatile Lookup lookup = new Lookup.Known(TITLE);
  volatile Consumer<PlayedPart> onPlayed = part -> {};

  /** A viewing's end is noted once this is done. */
  volatile CompletableFuture<Boolean> disk = CompletableFuture.completedFuture(true);

  @Override
  public Viewer admit(TitleName name, Viewer viewer, ViewerCredentials credentials) {
    return viewer;
  }

  @Override
  public void allowMulticast(TitleName name) {}

  @Override
  public void titleOutdated(Title title, String cause) {}

  @Override
  public void troubled(TitleName name, Trouble trouble) {}

  @Override
  public List<Block> cachedBlocks(UUID edition) {
    return List.of();
  }

  @Override
  public ViewingLimits limits(UUID viewing) {
    return ViewingLimits.OPEN;
  }

  @Override
  public boolean hasAnotherSource(BlockRequest request) {
    return false;
  }

  @Override
  public void tokenRefused(TitleName name, Viewer viewer, String cause) {}

  @Override
  public Lookup lookUp(TitleName name, Viewer viewer) {
    return lookup;
  }

  @Override
  public Title titleDescribed(TitleName name, Upstream upstream, Description description) {
    return TITLE;
  }

  @Override
  public boolean takeSession(UUID check, String origin) {
    return true;
  }

  @Override
  public void returnSession(UUID check) {}

  @Override
  public boolean isPermanent(TitleName name) {
    return false;
  }

  @Override
  public void viewingStarted(UUID viewing, Title title, Viewer viewer) {}

  @Override
  public BlockSource chooseSource(BlockRequest request) {
    return new BlockSource.Filling(FILL);
  }

  @Override
  public Optional<BlockSource.Stored> fallback(BlockRequest request) {
    return Optional.empty();
  }

  @Override
  public void played(UUID viewing, PlayedPart part) {
    onPlayed.accept(part);
  }

  @Override
  public void viewingEnded(UUID viewing, DeliveryStats delivery, String cause, boolean failed) {
    disk.join();
    viewingEnds.add(cause);
  }

  private boolean filled(Block block) {
    onFilled.accept(block);
    return blocks.add(block);
  }

  Listeners listeners() {
    return new Listeners(this, this, this, noting(FillListener.class), noting(PeerListener.class));
  }

  /** Notes a fill's blocks and its end, and ignores every other event. */
  private <T> T noting(Class<T> type) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) ->
                switch (method.getName()) {
                  case "blockFilled" -> filled((Block) arguments[1]);
                  case "fillEnded" -> outcome.complete((FillOutcome) arguments[1]);
                  default -> null;
                }));
  }

  @Override
  public void segmentUnreadable(SegmentId segment, String cause) {}
}
