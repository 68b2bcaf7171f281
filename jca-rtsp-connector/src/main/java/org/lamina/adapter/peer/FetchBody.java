package org.lamina.adapter.peer;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lamina.media.block.BlockId;
import org.lamina.media.block.SegmentId;

/**
 * The body of a FETCH: all that the fetching node awaits, in order. It replaces the one before it.
 *
 * @param seen how many segments had ended on the connection when that node wrote it
 * @param bitsPerSecond the most that may be sent, or null
 */
public record FetchBody(
    long seen, @Nullable Long bitsPerSecond, List<SegmentId> misses, List<SegmentId> prefetches) {
  /** In each queue. The rest is asked for as these arrive. */
  public static final int MAX_SEGMENTS = 1000;

  private static final Pattern RANGE =
      Pattern.compile("(\\S+) blocks=(\\S+) layers=(\\d(?:[-,]\\d){0,9})");

  /** Blocks of one edition that lack the same layers. */
  private record Range(UUID edition, List<Integer> blocks, List<Integer> layers) {
    @Override
    public String toString() {
      return edition + " blocks=" + PeerBodies.runs(blocks) + " layers=" + PeerBodies.runs(layers);
    }
  }

  public static FetchBody parse(String body) {
    BodyFields fields = BodyFields.parse(body);
    long rate = Long.parseLong(fields.one("rate"));
    return new FetchBody(
        Long.parseLong(fields.one("seen")),
        rate > 0 ? rate : null,
        segments(fields.all("miss")),
        segments(fields.all("prefetch")));
  }

  public String format() {
    BodyFields fields =
        new BodyFields().add("seen", seen).add("rate", bitsPerSecond == null ? 0 : bitsPerSecond);
    ranges(misses).forEach(range -> fields.add("miss", range));
    ranges(prefetches).forEach(range -> fields.add("prefetch", range));
    return fields.toString();
  }

  private static List<Range> ranges(List<SegmentId> segments) {
    Map<BlockId, List<Integer>> layers = new LinkedHashMap<>();
    segments.forEach(
        segment ->
            layers
                .computeIfAbsent(segment.block(), block -> new ArrayList<>())
                .add(segment.layer()));
    Deque<Range> ranges = new ArrayDeque<>();
    layers.forEach(
        (block, own) -> {
          Range last = ranges.peekLast();
          if (last == null
              || !last.edition().equals(block.edition())
              || !last.layers().equals(own)) {
            ranges.add(new Range(block.edition(), new ArrayList<>(), own));
          }
          ranges.getLast().blocks().add(block.number());
        });
    return List.copyOf(ranges);
  }

  private static List<SegmentId> segments(List<String> ranges) {
    List<SegmentId> segments = new ArrayList<>();
    for (String line : ranges) {
      MatchResult range = BodyFields.read(RANGE, line);
      UUID edition = UUID.fromString(range.group(1));
      List<Integer> layers = PeerBodies.slots(range.group(3));
      PeerBodies.slots(range.group(2))
          .forEach(
              number ->
                  layers.forEach(
                      layer -> segments.add(new SegmentId(new BlockId(edition, number), layer))));
      if (segments.size() > MAX_SEGMENTS) {
        throw new IllegalArgumentException("a queue has more than " + MAX_SEGMENTS + " segments");
      }
    }
    return segments;
  }
}
