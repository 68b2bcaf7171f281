package org.lamina.node.planner.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Objects;
import java.util.UUID;
import org.lamina.media.block.Block;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Description;
import org.lamina.media.title.FileStamp;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

/** One edition of a title: a window on a timeline, which no other title shares. */
public final class CachedTitle {
  public static final int MAX_LAYERS = 10;

  private final UUID id;
  private final Timeline timeline = new Timeline();
  private final long[] layerBytes = new long[MAX_LAYERS];
  private final BlockAverages averages = new BlockAverages();
  private Title title;
  private boolean preloading;

  public CachedTitle(Title title) {
    this.title = title;
    id = idOf(title.name());
    timeline.endAt(window().endSlot());
    long fileRate = FileStamp.bitsPerSecond(title.description());
    if (fileRate > 0) {
      averages.describe(fileRate);
      averages.observeRate((double) fileRate);
    }
  }

  /** A title's id follows from its name alone. */
  public static UUID idOf(TitleName name) {
    return UUID.nameUUIDFromBytes((name.origin() + "/" + name.path()).getBytes(UTF_8));
  }

  public UUID id() {
    return id;
  }

  public Title title() {
    return title;
  }

  /** Takes another description of the same edition: a new validity, or a recording's new times. */
  public void redescribe(Description description) {
    title = new Title(title.name(), title.edition(), description);
    timeline.endAt(window().endSlot());
  }

  public TitleName name() {
    return title.name();
  }

  public String origin() {
    return name().origin();
  }

  public UUID edition() {
    return title.edition();
  }

  public Description description() {
    return title.description();
  }

  public boolean isLive() {
    return title.description().duration() == null;
  }

  public boolean isPreloading() {
    return preloading;
  }

  public void setPreloading(boolean open) {
    preloading = open;
  }

  /** Zero for a live source. */
  public MediaTime duration() {
    return Objects.requireNonNullElse(title.description().duration(), MediaTime.ZERO);
  }

  public Timeline timeline() {
    return timeline;
  }

  /** The part of the timeline that the title's address names. It grows with a pinned recording. */
  public Window window() {
    return new Window(MediaTime.ZERO, duration());
  }

  public BlockAverages averages() {
    return averages;
  }

  /** The most layers that any of its blocks is known to have. */
  public int layers() {
    return averages.layers();
  }

  public long bytes(int layer) {
    return layerBytes[layer];
  }

  public long bytes() {
    return Arrays.stream(layerBytes).sum();
  }

  CachedBlock hold(Block block, int layer) {
    layerBytes[layer] += block.bytes(layer);
    averages.widen(block.layers());
    return timeline.hold(block, layer);
  }

  void release(CachedBlock cached, int layer) {
    layerBytes[layer] -= cached.block().bytes(layer);
    timeline.release(cached, layer);
  }
}
