package org.lamina.adapter.source.slides;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.channel.EventLoop;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.source.DescribedTitle;
import org.lamina.adapter.source.FillSink;
import org.lamina.adapter.source.Slides;
import org.lamina.adapter.source.Source;
import org.lamina.adapter.source.SourceProvider;
import org.lamina.adapter.source.Transfer;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Tracks;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Title;

/**
 * A whole kind of source, for {@code slides:} URLs. Every title is four seconds of {@link Slides}.
 */
public final class SlidesKind implements SourceProvider, Source {
  private static final Title TITLE = Slides.title(4);

  @Override
  public List<String> schemes() {
    return List.of("slides");
  }

  @Override
  public Set<Capability> capabilities() {
    return Set.of();
  }

  @Override
  public Source open(Context node) {
    return this;
  }

  @Override
  public CompletableFuture<DescribedTitle> describe(
      Upstream upstream, String path, List<String> hops) {
    return completedFuture(TITLE::description);
  }

  @Override
  public CompletableFuture<?> ping(Upstream upstream) {
    return completedFuture(true);
  }

  @Override
  public Transfer fetch(FillOrder order, Tracks tracks, EventLoop loop, FillSink sink) {
    return new Transfer() {
      @Override
      public void start() {
        sink.described(
            Slides.sdp(TITLE),
            0,
            () -> {
              sink.started(Caching.UNRESTRICTED);
              send(0, BlockFrames.State.COMPLETE);
              send(1, BlockFrames.State.LAST);
              sink.finished();
            });
      }

      private void send(int number, BlockFrames.State state) {
        var block = new BlockFrames(Slides.start(number));
        sink.opened(block);
        sink.completed(Slides.complete(block, state));
        sink.progressed();
      }

      @Override
      public void hold(boolean held) {}

      @Override
      public boolean canStop() {
        return true;
      }

      @Override
      public FillTraffic takeTraffic() {
        return new FillTraffic(0, 0, 0, 0);
      }

      @Override
      public long mediaBytes() {
        return 0;
      }

      @Override
      public CompletableFuture<?> close() {
        return completedFuture(true);
      }
    };
  }
}
