package org.lamina.rtsp.engine;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.lamina.rtsp.api.Block;
import org.lamina.rtsp.api.Delivery;
import org.lamina.rtsp.api.Description;
import org.lamina.rtsp.api.FillOutcome;
import org.lamina.rtsp.api.Landmark;
import org.lamina.rtsp.api.Lookup;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.Proof;
import org.lamina.rtsp.api.RtspListener;
import org.lamina.rtsp.api.SegmentId;
import org.lamina.rtsp.api.Stretch;
import org.lamina.rtsp.api.Supply;
import org.lamina.rtsp.api.Title;
import org.lamina.rtsp.api.TitleName;
import org.lamina.rtsp.api.Upstream;
import org.lamina.rtsp.api.Viewer;
import org.lamina.rtsp.api.Want;

/** Knows one title, supplies it from one fill, and notes what it is told. */
final class Beans implements RtspListener {
  static final long FILL = 1;
  static final String MEDIA = "m=video 0 RTP/AVP 96\r\na=rtpmap:96 H264/90000\r\n";
  static final Title TITLE =
      new Title(
          new TitleName("o", "film"),
          new UUID(1, 2),
          new Description(MEDIA, MediaTime.ofMillis(4000)));

  final List<Block> blocks = new CopyOnWriteArrayList<>();
  final List<String> viewingEnds = new CopyOnWriteArrayList<>();
  final CompletableFuture<FillOutcome> outcome = new CompletableFuture<>();

  volatile Lookup lookup = new Lookup.Known(TITLE);
  volatile Consumer<Stretch> onPlayed = stretch -> {};

  /** A viewing's end is noted once this is done. */
  volatile CompletableFuture<Boolean> disk = CompletableFuture.completedFuture(true);

  @Override
  public Viewer admit(TitleName name, Viewer viewer, Proof proof) {
    return viewer;
  }

  @Override
  public void allowMulticast(TitleName name) {}

  @Override
  public boolean mayGive(String peer, SegmentId segment) {
    return true;
  }

  @Override
  public Lookup lookUp(TitleName name, Viewer viewer) {
    return lookup;
  }

  @Override
  public Title described(TitleName name, Upstream upstream, Description description) {
    return TITLE;
  }

  @Override
  public boolean isPermanent(TitleName name) {
    return false;
  }

  @Override
  public void viewingStarted(UUID viewing, Title title, Viewer viewer) {}

  @Override
  public Supply supply(Want want) {
    return new Supply.Filling(FILL);
  }

  @Override
  public Optional<Supply.Stored> fallback(Want want) {
    return Optional.empty();
  }

  @Override
  public void played(UUID viewing, Stretch stretch) {
    onPlayed.accept(stretch);
  }

  @Override
  public void blockSpoilt(long fill, Landmark blockStart) {}

  @Override
  public void viewingEnded(UUID viewing, Delivery delivery, String cause, boolean failed) {
    disk.join();
    viewingEnds.add(cause);
  }

  @Override
  public void fillReached(long fill, Landmark blockStart) {}

  @Override
  public void blockFilled(long fill, Block block) {
    blocks.add(block);
  }

  @Override
  public void fillEnded(long fill, FillOutcome how) {
    outcome.complete(how);
  }

  @Override
  public void segmentUnreadable(SegmentId segment, String cause) {}
}
