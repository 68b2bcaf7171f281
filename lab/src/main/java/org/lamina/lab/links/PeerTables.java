package org.lamina.lab.links;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.figure.Table;

/**
 * Taniguchi's experiment 4.2 at a fifth of its length: two proxies with parts of a title, a client
 * at each in turn, and a link between the proxies that narrows during the second viewing.
 */
record PeerTables(PeerPair pair) {
  private static final int BLOCKS = 20;

  /** The link's rate over the title's, before and after. */
  private static final double WIDE = 1.5;

  private static final double NARROW = 0.7;
  private static final int NARROW_AT_SECONDS = 12;

  /** In the paper, what proxy 2 ends with of the last block. All other blocks end whole there. */
  private static final int LAST_BLOCK_IN_PAPER = 276;

  /** The window of inquiry is at least two blocks more than that of prefetch. */
  private static final Map<String, Object> POLICY =
      Map.of("prefetch", "none", "prefetchBlocks", 3, "inquiryBlocks", 5);

  /** The proxies' tables while both had the whole title. */
  private record Layout(TitleFiles first, TitleFiles second) {}

  /** One client's viewing, and its proxy's table before and after. */
  private record Turn(TitleFiles before, List<JsonNode> choices, TitleFiles after) {
    /** Where a block came from: several sources if the proxy chose anew. */
    String sources(int block) {
      return choices.stream()
          .filter(
              choice ->
                  choice.path("firstBlock").asInt() <= block
                      && block <= choice.path("lastBlock").asInt())
          .map(choice -> choice.path("source").asText())
          .distinct()
          .collect(Collectors.joining(", then "));
    }

    /** Checks the source of some blocks, which are numbered from 1 as in the paper. */
    Finding comesFrom(int first, int last, String source) {
      List<String> found =
          IntStream.range(first - 1, last).mapToObj(this::sources).distinct().toList();
      return Finding.check(
          "source of b" + first + (last > first ? "-" + last : ""),
          String.join("; ", found),
          source,
          found.equals(List.of(source)));
    }
  }

  List<Finding> run() throws IOException, InterruptedException {
    pair.reset(false, POLICY);
    String origin = pair.newOrigin();
    Layout layout = layOut(origin);
    double rate = 8.0 * Files.size(pair.file()) / PeerPair.CLIP.seconds();
    pair.link().limit(Math.round(WIDE * rate));
    pair.connect();

    TitleFiles before = layout.first().again();
    TimedPlayer first = pair.play(pair.first(), origin);
    first.playToTheEnd();
    Turn one = new Turn(before, first.choices(BLOCKS - 1), layout.first().again());

    before = layout.second().again();
    TimedPlayer second = pair.play(pair.second(), origin);
    second.playUntil(NARROW_AT_SECONDS);
    pair.link().limit(Math.round(NARROW * rate));
    second.playToTheEnd();
    Turn two = new Turn(before, second.choices(BLOCKS - 1), layout.second().again());

    print(one, two, layout.first());
    List<Finding> findings = new ArrayList<>();
    findings.add(Finding.figure("the title's rate", Finding.rate(rate)));
    findings.addAll(first.findings("client 1"));
    findings.add(one.comesFrom(4, 6, "peer").about("client 1"));
    findings.add(one.comesFrom(7, 10, "origin").about("client 1"));
    findings.addAll(second.findings("client 2"));
    // b8 is on its way as the link narrows, and may come from either.
    findings.add(two.comesFrom(7, 7, "peer").about("client 2"));
    findings.add(two.comesFrom(9, BLOCKS, "origin").about("client 2"));
    return findings;
  }

  /** Leaves the two caches as in the paper's tables 2 and 3. */
  private Layout layOut(String origin) throws IOException, InterruptedException {
    String atFirst = pair.first().preload(origin, PeerPair.CLIP);
    String atSecond = pair.second().preload(origin, PeerPair.CLIP);
    pair.first().awaitPreloads(List.of(atFirst));
    pair.second().awaitPreloads(List.of(atSecond));
    pair.first().node().call("DELETE", "preloads/" + atFirst, Map.of());
    pair.second().node().call("DELETE", "preloads/" + atSecond, Map.of());
    TitleFiles one = table(pair.first());
    TitleFiles two = table(pair.second());
    pair.stop();
    one.delete(
        segment ->
            segment.block() >= 3 && segment.block() < 6 && segment.layer() == one.topLayer());
    one.delete(segment -> segment.block() >= 6 && segment.block() < 10);
    two.delete(segment -> segment.block() >= 6);
    pair.start(false);
    for (TrialNode proxy : List.of(pair.first(), pair.second())) {
      proxy.warmUp(PeerPair.CLIP);
    }
    return new Layout(one, two);
  }

  private static TitleFiles table(TrialNode proxy) throws IOException {
    return TitleFiles.of(proxy.node().home().resolve("cache"));
  }

  private void print(Turn one, Turn two, TitleFiles whole) {
    Table table =
        new Table(
            "block",
            "proxy 1",
            "source",
            "after",
            "his table 4",
            "proxy 2",
            "source",
            "after",
            "his table 5");
    for (int block = 0; block < BLOCKS; block++) {
      table.add(
          "b" + (block + 1),
          one.before().share(block, whole),
          one.sources(block),
          one.after().share(block, whole),
          TitleFiles.WHOLE,
          two.before().share(block, whole),
          two.sources(block),
          two.after().share(block, whole),
          block == BLOCKS - 1 ? LAST_BLOCK_IN_PAPER : TitleFiles.WHOLE);
    }
    System.out.println(
        "A whole block is 1000. His table 4 is inferred from his text.\n" + table.aligned());
    Table reasons = new Table("client", "from", "source", "layers", "reason");
    List<Turn> turns = List.of(one, two);
    for (int client = 0; client < turns.size(); client++) {
      for (JsonNode choice : turns.get(client).choices()) {
        reasons.add(
            client + 1,
            "b" + (choice.path("firstBlock").asInt() + 1),
            choice.path("source").asText(),
            choice.path("layers"),
            choice.path("reason").asText());
      }
    }
    System.out.println(reasons.aligned());
  }
}
