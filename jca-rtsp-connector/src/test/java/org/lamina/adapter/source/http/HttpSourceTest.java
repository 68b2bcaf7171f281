package org.lamina.adapter.source.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.channel.EventLoop;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.FillListener;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.LinkPace;
import org.lamina.adapter.api.RangeSupport;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Network;
import org.lamina.adapter.source.DescribedTitle;
import org.lamina.adapter.source.RecordingSink;
import org.lamina.adapter.source.Source;
import org.lamina.adapter.source.SourceProvider;
import org.lamina.adapter.source.Transfer;
import org.lamina.adapter.source.origin.OriginRegistry;
import org.lamina.adapter.source.origin.TokenPaths;
import org.lamina.adapter.source.origin.ViaHeader;
import org.lamina.adapter.store.FillMemory;
import org.lamina.adapter.store.SegmentFolder;
import org.lamina.media.Refusal;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Tracks;
import org.lamina.media.mp4.Film;
import org.lamina.media.segment.LayeredBlock;
import org.lamina.media.time.Landmark;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

class HttpSourceTest {
  private static final int SECONDS = 6;
  private static final int FRAMES = SECONDS * (Film.PICTURES + Film.SOUNDS);
  private static final byte[] FILE = new Film(SECONDS, 5000).bytes();
  private static final TitleName NAME = new TitleName("o", "a.mp4");
  private static final Executor THREADS = task -> new Thread(task).start();

  private final OddServer server = new OddServer();
  private final Network network = new Network(1, 0, THREADS, false);
  private final TokenPaths tokens = new TokenPaths();
  private final AtomicLong metered = new AtomicLong();
  private final Upstream origin = upstream(server.url());
  private SegmentFolder segments;
  private FillMemory memory;
  private Source source;

  HttpSourceTest() throws IOException {}

  @BeforeEach
  void open(@TempDir Path cache) throws IOException {
    server.put(FILE);
    segments = new SegmentFolder(cache);
    memory = new FillMemory(cache, 64 << 20, 1 << 30, Runnable::run);
    source = newSource();
  }

  @AfterEach
  void closeAndFindNothingHeld() {
    source.close();
    network.close();
    server.close();
    assertThat(memory.heapUsed() + memory.diskUsed()).isZero();
  }

  @ParameterizedTest
  @EnumSource
  void everyServerGivesAllFramesForLittleMoreThanTheFile(OddServer.Habit habit) throws Exception {
    server.habit = habit;
    Description title = describe("a.mp4");

    Sink base = fill(title, 1);
    long forTheBase = server.bodyBytes.get();
    Sink rest = fill(title, 4);

    assertThat(List.of(base, rest)).allMatch(sink -> sink.endings.equals(List.of("finished")));
    assertThat(base.frames).isEqualTo(SECONDS * (1 + Film.SOUNDS));
    assertThat(rest.frames).isEqualTo(FRAMES);
    assertThat(server.bodyBytes.get()).isLessThan(FILE.length * 11L / 10);
    assertThat(metered.get()).isGreaterThan(FILE.length * 9L / 10);
    boolean whole = server.ignoresRange() || habit == OddServer.Habit.NO_VALIDATOR;
    assertThat(forTheBase < FILE.length / 8).isNotEqualTo(whole);
    assertThat(base.splittingCost > 100_000).isEqualTo(whole);
  }

  @ParameterizedTest
  @EnumSource(names = {"SEVERAL_RANGES", "IGNORES_CONDITIONS", "WEAK_ETAG_AND_DATE"})
  void aFileThatIsReplacedGivesNoFrameOfTheNewOne(OddServer.Habit habit) throws Exception {
    server.habit = habit;
    Description title = describe("a.mp4");
    server.put(FILE.clone());

    Sink sink = fill(title, 4);

    assertThat(sink.endings).containsExactly("changed");
    assertThat(sink.completed).isEmpty();
    assertThat(describe("a.mp4")).isNotEqualTo(title);
  }

  @Test
  void norDoesOneThatIsOverwrittenUnderAResponse() throws Exception {
    Description title = describe("a.mp4");
    server.beforeBody =
        () -> {
          server.beforeBody = () -> {};
          server.put(FILE.clone());
        };

    Sink sink = fill(title, 4);

    assertThat(sink.endings).containsExactly("changed");
    assertThat(sink.opened).isZero();
  }

  @Test
  void norOneWhoseBytesHaveAllComeWithItsTables() throws Exception {
    byte[] tiny = new Film(1, 16).bytes();
    assertThat(tiny).hasSizeLessThan(4096);
    server.put(tiny);
    server.beforeBody =
        () -> {
          server.beforeBody = () -> {};
          server.put(tiny.clone());
        };

    assertThat(fill(describe("a.mp4"), 4).endings).containsExactly("changed");
  }

  @Test
  void fillsThatBeginTogetherShareOneDownload() throws Exception {
    server.habit = OddServer.Habit.IGNORES_RANGE;
    Description title = describe("a.mp4");
    source.close();
    source = newSource();
    server.bodyBytes.set(0);
    var other = new FutureTask<>(() -> fill(title, 1));

    THREADS.execute(other);

    assertThat(List.of(fill(title, 4), other.get())).allMatch(sink -> sink.frames > 0);
    assertThat(server.bodyBytes).hasValue(FILE.length);
  }

  @Test
  void theTablesThatAreAtHandGiveAllBlocksWithNoRequest() {
    var title = new Title(NAME, new UUID(1, 2), describe("a.mp4"));
    server.statuses.clear();

    assertThat(source.outline(origin, title).join())
        .extracting(block -> block.end().seconds())
        .containsExactly(2.0, 4.0, 6.0);
    assertThat(server.statuses).isEmpty();
  }

  @Test
  void aKnownTitleIsCheckedByAConditionAndAfterARestartNotParsedAgain() throws Exception {
    Description title = describe("a.mp4");
    assertThat(title.validity().lifetime()).hasSeconds(70);
    server.statuses.clear();
    assertThat(describe("a.mp4").validity().confirms(title.validity())).isTrue();
    assertThat(server.statuses).containsExactly(304);

    source.close();
    source = newSource();
    server.statuses.clear();
    assertThat(source.describeAgain(origin, "a.mp4", List.of(), title).join().description())
        .isEqualTo(title);
    assertThat(server.statuses).containsExactly(206);
  }

  @ParameterizedTest
  @ValueSource(ints = {403, 401, 302})
  void eachTokenIsJudgedAndAFillGoesOnWithTheOneThatHolds(int refusal) throws Exception {
    server.refusal = refusal;
    server.token = "token=old";
    Description title = describe("a.mp4?token=old");
    server.token = "token=new";
    assertThatThrownBy(() -> describe("a.mp4?token=old"))
        .cause()
        .isInstanceOfSatisfying(
            Refusal.class, cause -> assertThat(cause.kind()).isEqualTo(Refusal.Kind.FORBIDDEN));

    tokens.offered(NAME, "a.mp4?token=new");
    tokens.offered(NAME, "a.mp4?token=old");
    assertThat(fill(title, 4).frames).isEqualTo(FRAMES);
  }

  @Test
  void aRedirectIsFollowedOnlyInsideTheOrigin() {
    assertThat(describe("moved.mp4").duration().seconds()).isEqualTo(SECONDS);
    assertThatThrownBy(() -> describe("out.mp4")).hasMessageContaining("outside its own URL");
  }

  @ParameterizedTest
  @CsvSource({
    "b.mp4, x/b.mp4",
    "?k=1, x/a.mp4?k=1",
    "HTTP://H:80/pub/c d, c%20d",
    "../c, c",
    "../../c,",
    "/pub/%2e%2e/c,",
    "/pub/%252e%252e/c,",
    "/public/c,",
    "https://h/pub/c,",
    "//other/pub/c,",
    "http://h@other/pub/c,"
  })
  void aLocationNamesAPathOnlyBelowTheOrigin(String location, String path) {
    assertThat(Redirects.inside(URI.create("http://h/pub"), "x/a.mp4?t=1", location))
        .isEqualTo(Optional.ofNullable(path));
  }

  @ParameterizedTest
  @CsvSource({
    "SEVERAL_RANGES, 100, true",
    "ONE_RANGE, 1, true",
    "IGNORES_RANGE, 0, true",
    "NO_VALIDATOR, 100, false"
  })
  void theTestSaysWhatAServerCanDo(OddServer.Habit habit, int ranges, boolean validator) {
    server.habit = habit;
    assertThat(source.examine(origin, "a.mp4").join())
        .isEqualTo(new RangeSupport(ranges, validator, FILE.length));
  }

  @Test
  void aSilentOriginHoldsUpNoOther() throws Exception {
    try (var silent = new ServerSocket(0, 200, InetAddress.getLoopbackAddress())) {
      Upstream mute = upstream(URI.create("http://127.0.0.1:" + silent.getLocalPort()));
      List<CompletableFuture<DescribedTitle>> waiting =
          IntStream.range(0, 60).mapToObj(i -> source.describe(mute, "f" + i, List.of())).toList();

      assertThat(describe("a.mp4").duration()).isNotNull();
      assertThat(waiting).noneMatch(CompletableFuture::isDone);
    }
  }

  private Source newSource() {
    var origins = new OriginRegistry();
    origins.use(Map.of("o", origin));
    var links =
        (FillListener)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {FillListener.class},
                (self, method, arguments) -> {
                  metered.addAndGet((Long) arguments[2]);
                  return LinkPace.FREE;
                });
    var via = new ViaHeader(url -> Optional.empty());
    return new HttpKind()
        .open(
            new SourceProvider.Context(
                network,
                null,
                origins,
                tokens,
                via,
                null,
                THREADS,
                Runnable::run,
                segments,
                memory,
                null,
                links));
  }

  private static Upstream upstream(URI url) {
    return new Upstream(
        url, null, Upstream.Transport.TCP, new Dialect(List.of("token"), false, 1, null, null));
  }

  private Description describe(String path) {
    return source.describe(origin, path, List.of()).join().description();
  }

  private Sink fill(Description title, int layers) throws Exception {
    var order =
        new FillOrder(
            1,
            new Title(NAME, new UUID(1, 2), title),
            origin,
            Landmark.START,
            false,
            layers,
            Set.of(FillOrder.Trait.SECOND_SESSION));
    var sink = new Sink();
    EventLoop loop = network.nextLoop();
    Transfer transfer = source.fetch(order, Tracks.of(title), loop, sink);
    loop.execute(transfer::start);
    assertThat(sink.over.await(1, TimeUnit.MINUTES)).isTrue();
    Async.begin(loop, () -> transfer.close().thenApply(any -> true)).get(1, TimeUnit.MINUTES);
    return sink;
  }

  /** Stores each block's layers, as the beans do. */
  private final class Sink extends RecordingSink {
    final CountDownLatch over = new CountDownLatch(1);
    int frames;
    int opened;

    @Override
    public void opened(BlockFrames block) {
      opened++;
    }

    @Override
    public void completed(BlockFrames block, LayeredBlock layered) {
      completed(block);
      frames += block.size();
      try {
        for (int layer = 0; layer < layered.layers().size(); layer++) {
          segments.write(layered.block(), layer, layered.layers().get(layer));
        }
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
    }

    @Override
    protected void ended(String how) {
      super.ended(how);
      over.countDown();
    }
  }
}
