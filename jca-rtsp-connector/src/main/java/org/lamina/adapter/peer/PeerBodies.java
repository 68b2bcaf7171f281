package org.lamina.adapter.peer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.lamina.adapter.api.PeerHoldings;
import org.lamina.adapter.api.PeerQuery;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Description;
import org.lamina.media.title.TitleName;
import org.lamina.media.title.Validity;

/**
 * The bodies of QUERY, DESCRIBE and their replies. A malformed one is an {@link
 * IllegalArgumentException}.
 */
public final class PeerBodies {
  private static final int MAX_SEGMENT_BYTES = 64 << 20;
  private static final Pattern TITLE = Pattern.compile("([^/]+)/(.*)", Pattern.DOTALL);
  private static final Pattern RUN = Pattern.compile("(\\d{1,9})(?:-(\\d{1,9}))?");
  private static final Pattern SECONDS = Pattern.compile("\\d{1,11}");
  private static final Pattern VALIDATOR = Pattern.compile("[!-~]{1,100}");
  private static final String LANDMARK = "(-?\\d{1,16})/([0-9a-f]{1,8})";
  private static final Pattern BLOCK =
      Pattern.compile(
          "(\\d{1,9}) "
              + LANDMARK
              + " "
              + LANDMARK
              + " (last|more) (\\d{1,2}) (\\d{1,9}(?:,\\d{1,9}){0,9})");

  private PeerBodies() {}

  public static String format(PeerQuery query) {
    return new BodyFields()
        .add("title", query.title())
        .add("version", query.version())
        .add("window", runs(query.window()))
        .add("witnesses", runs(query.witnesses()))
        .add("promise", query.promiseSeconds())
        .add("role", query.ofParent() ? "child" : "sibling")
        .toString();
  }

  public static String format(PeerHoldings holdings) {
    BodyFields fields = new BodyFields().add("coming", runs(holdings.coming()));
    if (holdings.checking()) {
      fields.add("checking", "yes");
    }
    if (!holdings.blocks().isEmpty()) {
      add(
          fields.add("edition", holdings.blocks().get(0).block().id().edition()),
          holdings.validity());
    }
    for (PeerHoldings.Offered offered : holdings.blocks()) {
      Block block = offered.block();
      fields.add(
          "block",
          block.id().number()
              + " "
              + format(block.start())
              + " "
              + format(block.end())
              + (block.last() ? " last " : " more ")
              + offered.layers()
              + " "
              + block.layerBytes().stream().map(String::valueOf).collect(joining(",")));
    }
    return fields.toString();
  }

  public static String format(Description description) {
    return add(new BodyFields(), description.validity())
        .add("media", Base64.getEncoder().encodeToString(description.media().getBytes(UTF_8)))
        .add("duration", requireNonNull(description.duration()).micros())
        .toString();
  }

  private static BodyFields add(BodyFields fields, Validity validity) {
    Duration lifetime = validity.lifetime();
    if (lifetime != null) {
      fields.add("lifetime", lifetime.toSeconds());
    }
    if (!validity.validator().isEmpty()) {
      fields.add("validator", validity.validator());
    }
    if (validity.growing()) {
      fields.add("growing", "yes");
    }
    return fields.add("age", validity.ageSeconds());
  }

  /** A peer that states no age vouches for nothing. */
  private static Validity validity(BodyFields fields) {
    return new Validity(
        fields.first("validator").map(text -> BodyFields.read(VALIDATOR, text).group()).orElse(""),
        seconds(fields, "lifetime").orElse(null),
        fields.all("growing").contains("yes"),
        seconds(fields, "age").orElse(Validity.UNKNOWN_AGE),
        Caching.UNRESTRICTED);
  }

  private static Optional<Duration> seconds(BodyFields fields, String name) {
    return fields
        .first(name)
        .map(text -> Duration.ofSeconds(Long.parseLong(BodyFields.read(SECONDS, text).group())));
  }

  private static String format(Landmark landmark) {
    return landmark.time().micros() + "/" + Integer.toHexString(landmark.fingerprint());
  }

  public static PeerQuery query(String body) {
    BodyFields fields = BodyFields.parse(body);
    return new PeerQuery(
        title(body),
        fields.one("version"),
        slots(fields.one("window")),
        slots(fields.one("witnesses")),
        Integer.parseInt(fields.one("promise")),
        fields.one("role").equals("child"));
  }

  public static TitleName title(String body) {
    MatchResult name = BodyFields.read(TITLE, BodyFields.parse(body).one("title"));
    return new TitleName(name.group(1), name.group(2));
  }

  public static PeerHoldings holdings(String body) {
    BodyFields fields = BodyFields.parse(body);
    return new PeerHoldings(
        fields.all("block").stream()
            .map(line -> offered(UUID.fromString(fields.one("edition")), line))
            .toList(),
        slots(fields.one("coming")),
        fields.all("block").isEmpty() ? Validity.NONE : validity(fields),
        fields.all("checking").contains("yes"));
  }

  /** It goes through the SDP's parser, like an origin's, before any viewer is told it. */
  public static Description description(String body) throws Refusal {
    BodyFields fields = BodyFields.parse(body);
    String media = new String(Base64.getDecoder().decode(fields.one("media")), UTF_8);
    long micros = Long.parseLong(fields.one("duration"));
    if (micros <= 0) {
      throw new IllegalArgumentException("the duration is not positive");
    }
    return new Description(
        Sdp.parse(media).description().media(), new MediaTime(micros), validity(fields));
  }

  private static PeerHoldings.Offered offered(UUID edition, String line) {
    MatchResult parts = BodyFields.read(BLOCK, line);
    Block block =
        new Block(
            new BlockId(edition, Integer.parseInt(parts.group(1))),
            landmark(parts, 2),
            landmark(parts, 4),
            parts.group(6).equals("last"),
            Arrays.stream(parts.group(8).split(",", 0)).map(Long::valueOf).toList());
    int layers = Integer.parseInt(parts.group(7));
    if (layers < 1
        || layers > block.layers()
        || block.bytes(0) == 0
        || block.id().number() != SlotGrid.slot(block.start().time().micros())
        || block.end().time().isBefore(block.start().time())
        || block.layerBytes().stream().anyMatch(bytes -> bytes > MAX_SEGMENT_BYTES)) {
      throw new IllegalArgumentException("no block can be like this: " + line);
    }
    return new PeerHoldings.Offered(block, layers);
  }

  private static Landmark landmark(MatchResult parts, int group) {
    return new Landmark(
        new MediaTime(Long.parseLong(parts.group(group))),
        Integer.parseUnsignedInt(parts.group(group + 1), 16));
  }

  /** Such as "0-4,17". */
  static String runs(List<Integer> numbers) {
    StringJoiner runs = new StringJoiner(",");
    for (int first = 0, last = 0; first < numbers.size(); first = ++last) {
      while (last + 1 < numbers.size() && numbers.get(last + 1) == numbers.get(last) + 1) {
        last++;
      }
      runs.add(numbers.get(first) + (last > first ? "-" + numbers.get(last) : ""));
    }
    return runs.toString();
  }

  static List<Integer> slots(String runs) {
    List<Integer> slots = new ArrayList<>();
    for (String run : runs.isEmpty() ? new String[0] : runs.split(",", 0)) {
      MatchResult ends = BodyFields.read(RUN, run);
      int first = Integer.parseInt(ends.group(1));
      int last = ends.group(2) == null ? first : Integer.parseInt(ends.group(2));
      if (last - first >= PeerQuery.MAX_SLOTS - slots.size()) {
        throw new IllegalArgumentException(
            "a list has more than " + PeerQuery.MAX_SLOTS + " numbers");
      }
      IntStream.rangeClosed(first, last).forEach(slots::add);
    }
    return slots;
  }
}
