package org.lamina.adapter.delivery.hls;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.ReadListener;
import org.lamina.adapter.api.ViewingLimits;
import org.lamina.adapter.reader.BlockOpener;
import org.lamina.adapter.reader.BlockReader;
import org.lamina.adapter.reader.BlockReaders;
import org.lamina.adapter.source.ReceivedBlocks;
import org.lamina.adapter.store.OpenBlocks;
import org.lamina.adapter.store.SegmentFolder;
import org.lamina.media.Refusal;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.Film;

/** Each fill brings the next of a list of blocks. */
class FirstBlockTest {
  private final Refusal leap = Refusal.sourceFailed("the origin leapt");
  private final Queue<BlockFrames> fills = new ArrayDeque<>();
  private final Queue<Runnable> calls = new ArrayDeque<>();
  private SegmentFolder folder;

  @BeforeEach
  void emptyCache(@TempDir Path root) throws IOException {
    folder = new SegmentFolder(root);
  }

  @Test
  void isFetchedAgainForAsLongAsEachFillGetsFurther() {
    for (int frames = 1; frames <= 9; frames++) {
      fills.add(broken(frames));
    }
    BlockFrames whole = growing(10);
    whole.endAt(Landmark.at(MediaTime.ofMillis(2000)));
    whole.close(BlockFrames.State.COMPLETE);
    fills.add(whole);

    assertThat(await(false).join().frames()).isSameAs(whole);
  }

  @Test
  void failsWithItsCauseOnceFourMoreFillsHaveBroughtNothingNew() {
    for (int fill = 0; fill < 6; fill++) {
      fills.add(broken(3));
    }

    assertThatThrownBy(await(false)::join).hasCause(leap);
    assertThat(fills).hasSize(1);
  }

  @Test
  void isNotFetchedAgainFromALiveSource() {
    fills.addAll(List.of(broken(1), broken(2)));

    assertThatThrownBy(await(true)::join).hasCause(leap);
    assertThat(fills).hasSize(1);
  }

  private CompletableFuture<SharedBlock> await(boolean live) {
    ReadListener beans = alwaysAFill();

    var opener =
        new BlockOpener(
            new OpenBlocks(folder),
            (fill, request) -> completedFuture(Optional.of(fills.remove())),
            new ReceivedBlocks(folder),
            beans);
    BlockReaders.Timer timer = (millis, task) -> calls.add(task);
    BlockReader reader =
        new BlockReaders(beans, opener, timer)
            .open(new UUID(1, 1), new Film(25, 0, false, false, 0, 0).tracks(), calls::add);
    CompletableFuture<SharedBlock> first =
        FirstBlock.await(new ViewingBlocks(reader, calls::add, timer, live), 1, live);
    while (!calls.isEmpty()) {
      calls.remove().run();
    }
    assertThat(first).isDone();
    return first;
  }

  private static ReadListener alwaysAFill() {
    return (ReadListener)
        Proxy.newProxyInstance(
            ReadListener.class.getClassLoader(),
            new Class<?>[] {ReadListener.class},
            (proxy, method, arguments) ->
                method.getName().equals("limits")
                    ? ViewingLimits.OPEN
                    : new BlockSource.Filling(1));
  }

  private BlockFrames broken(int frames) {
    BlockFrames block = growing(frames);
    block.breakFor(leap);
    block.close(BlockFrames.State.BROKEN);
    return block;
  }

  private static BlockFrames growing(int frames) {
    var block = new BlockFrames(Landmark.START);
    for (int i = 0; i < frames; i++) {
      block.add(new Frame(0, i, i, FrameRole.PLAIN, i, ByteBuffer.allocate(0), 0, 0));
    }
    return block;
  }
}
