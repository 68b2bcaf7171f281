package org.lamina.web.console.policy;

import java.util.List;
import org.lamina.web.console.policy.PolicyInput.NamedValue;

/** Every field of the policy and every named policy, in an administrator's words. */
public final class PolicyWording {
  /** Fields that belong together. */
  public record Group(String heading, String lead, List<PolicyInput> fields) {
    Group(String heading, String lead, PolicyInput... fields) {
      this(heading, lead, List.of(fields));
    }
  }

  private static final Group DISK =
      new Group(
          "Disk",
          "How much the cache may hold. In a group, these hold for each member.",
          new PolicyInput(
              "cacheBytes",
              InputUnit.SIZE,
              "Cache size",
              "The most that video and web objects may take, such as 50 GB or 1.5 TB. Lowering it removes cached video at once."),
          new PolicyInput(
              "highWaterPercent",
              InputUnit.PERCENT,
              "Start removing at",
              "The cache never grows beyond this percentage of its size. From 1 to 100."),
          new PolicyInput(
              "lowWaterPercent",
              InputUnit.PERCENT,
              "Stop removing at",
              "Once it has to make room, the cache removes video until it is down to this percentage."));

  private static final PolicyInput REPLACEMENT =
      new PolicyInput(
          "replacement",
          "What to remove first",
          "Pinned titles, and titles being preloaded, are never removed.",
          new NamedValue(
              "default",
              "What saves the least traffic",
              "Learns which titles, and which parts of them, are watched again, and keeps those. A run of titles that are watched once does not push popular ones out. Right for most sites."),
          new NamedValue(
              "rejaie",
              "The least popular layer",
              "Lowers the quality of unpopular titles before it removes them, from the end backwards. An ordinary origin must then send those parts whole again, so it saves less traffic."),
          new NamedValue(
              "rejaie-heads",
              "The end of the least popular title",
              "Shortens unpopular titles from the end, at full quality, and keeps the openings of popular ones so that they start quickly."),
          new NamedValue(
              "rejaie-blocks",
              "The least played blocks",
              "Removes the parts that viewers play least, wherever they are in a title, a layer at a time."),
          new NamedValue(
              "taniguchi",
              "The end of the longest cached stretch",
              "Keeps a similar length of every title, whether or not it is popular. Titles start quickly, but it saves the least traffic."),
          new NamedValue(
              "taniguchi-peers",
              "What is nearest to a title's end",
              "Keeps every title's opening and what viewers will soon reach, and leaves the rest to peers. For nodes that cooperate."),
          new NamedValue(
              "title-lru",
              "The title unwatched for longest",
              "Removes whole titles, starting with the one that nobody has played for the longest time."),
          new NamedValue(
              "segment-lru",
              "The part unwatched for longest",
              "Removes the parts that nobody has played for the longest time, whichever title they are in."));

  private static final Group FULL =
      new Group(
          "When the cache is full",
          "The first setting matters most; the others tune it. Those about popularity and openings serve its three choices with “least popular” or “least played” in their names.",
          REPLACEMENT,
          new PolicyInput(
              "halfLifeSeconds",
              InputUnit.DURATION,
              "How fast old viewings fade",
              "After this time a viewing counts half, such as 2 days. With 0 the node finds the best value itself. For “What saves the least traffic”."),
          new PolicyInput(
              "layerWeights",
              InputUnit.TEXT,
              "Worth of each layer",
              "From the lowest layer up, such as 1, 0.8, 0.5; the last number holds for the rest. Equal numbers save the most traffic; falling ones keep more titles at a lower quality. For “What saves the least traffic” and “Weighted by layer”."),
          new PolicyInput(
              "popularity",
              "Measure of popularity",
              "It is also what the Popularity page shows.",
              new NamedValue(
                  "weighted-hit",
                  "Share of the title played",
                  "Each viewing adds the share of the title that it played: watching half counts 0.5."),
              new NamedValue(
                  "layer-weighted",
                  "Weighted by layer",
                  "The same by bytes, times each layer's worth. A layer also earns what the layers above it earn, so top layers always go first.")),
          new PolicyInput(
              "popularityWindowSeconds",
              InputUnit.DURATION,
              "Popularity looks back",
              "Older viewings no longer count in the measure of popularity. Such as 12 hours or 7 days."),
          new PolicyInput(
              "headBlocks",
              InputUnit.WHOLE,
              "Opening to keep, in blocks",
              "This much of a popular title's start is kept, so that it starts quickly. From 0 to 1000."),
          new PolicyInput(
              "headPopularity",
              InputUnit.DECIMAL,
              "Popularity that keeps an opening",
              "A title's opening is kept from this popularity up. 1 is about one whole viewing; 0 keeps every opening."));

  private static final PolicyInput PREFETCH =
      new PolicyInput(
          "prefetch",
          "What to fetch ahead",
          "Only what is not cached is fetched.",
          new NamedValue(
              "window",
              "The next blocks, in order",
              "Keeps the window just ahead of each viewer filled. Little is wasted when a viewer leaves. Right for most sites."),
          new NamedValue(
              "mocha",
              "A sliding window, lowest layer first",
              "Fills a window that starts a little ahead of the viewer, and plans it again at the interval set here."),
          new NamedValue(
              "w-llf",
              "Window by window, lowest layer first",
              "The same, but plans each window only once."),
          new NamedValue(
              "u-llf",
              "To the end, lowest layer first",
              "Fills gaps from the viewer to the title's end. Completes titles sooner, and wastes traffic when viewers leave early."),
          new NamedValue(
              "u-sg-llf",
              "To the end, shortest gap first",
              "The same, but closes short gaps first, which evens out the quality soonest."),
          new NamedValue(
              "u-ll-sgf",
              "To the end, lowest layer, then shortest gap",
              "The same, but finishes each layer before the next, starting with its short gaps."),
          new NamedValue(
              "tu-sg-llf",
              "The whole title, shortest gap first",
              "Also fills gaps behind the viewer, for those who come later. Takes the most traffic."),
          new NamedValue(
              "none",
              "Nothing",
              "Fetches a block only when a viewer needs it. Viewers of a partly cached title may see freezes."));

  private static final Group AHEAD =
      new Group(
          "Fetching ahead of viewers",
          "Fetching early hides a slow origin from viewers, and costs traffic if they leave.",
          PREFETCH,
          new PolicyInput(
              "prefetchBlocks",
              InputUnit.WHOLE,
              "Window, in blocks",
              "How far ahead of a viewer to fetch. Raise it if viewers see freezes on uncached titles. From 1 to 60."),
          new PolicyInput(
              "lookAheadBlocks",
              InputUnit.WHOLE,
              "Least head start, in blocks",
              "A block is asked for at least this long before it is due. The node allows more by itself for a slow origin. From 1 to 60."),
          new PolicyInput(
              "periodBlocks",
              InputUnit.WHOLE,
              "Interval, in blocks",
              "How often “A sliding window” is planned again; never less often than once a window. From 1 to 60."));

  private static final Group BACKGROUND =
      new Group(
          "Preloads and repairs",
          "Work that no viewer is waiting for. Viewers always go first.",
          new PolicyInput(
              "backgroundFills",
              InputUnit.WHOLE,
              "Transfers at once from each origin",
              "More finish preloads sooner, and take more of the link. From 1 to 100."),
          new PolicyInput(
              "offPeak",
              InputUnit.TEXT,
              "Off-peak hours",
              "When preloads marked off-peak may run, in the node's time zone, such as 22:00-06:00."));

  private static final Group QUALITY =
      new Group(
          "Quality for viewers",
          "What happens when a viewer's connection, or the link to an origin, is too slow.",
          new PolicyInput(
              "adaptation",
              "On a slow connection",
              "An origin can forbid dropping pictures for its own titles.",
              new NamedValue(
                  "true",
                  "Drop pictures to keep playing",
                  "Leaves out the least important pictures, so that motion is less smooth and playback does not stop."),
              new NamedValue(
                  "false",
                  "Send every picture",
                  "Never leaves a picture out. A viewer on a slow connection sees freezes or damage.")),
          new PolicyInput(
              "beta",
              InputUnit.DECIMAL,
              "Quality accepted rather than wait",
              "If the link is too slow and this share of a block's layers is cached, they are played as they are. 1 insists on full quality; 0.5 accepts half. Above 0, at most 1."),
          new PolicyInput(
              "retrieval",
              "Layers to fetch",
              "Matters only for a source that can send single layers. An ordinary origin always sends all.",
              new NamedValue(
                  "method1",
                  "All that the link can bring",
                  "Best for later viewers, and takes the most traffic."),
              new NamedValue(
                  "method2",
                  "What the title's best viewer takes",
                  "Enough for everyone who is now watching and has yet to reach the block."),
              new NamedValue(
                  "method3",
                  "What this viewer takes",
                  "Takes the least traffic now; a faster viewer may need more later.")),
          new PolicyInput(
              "networks",
              InputUnit.LINES,
              "Speed limits by network",
              "One network a line, with a limit in bit/s for each viewer, for all together, or both: 10.1.0.0/16 each=1.5M total=20M. The narrowest network that holds a viewer counts."));

  private static final Group WEB =
      new Group(
          "Web objects",
          "Files from web origins share the disk and the link with video.",
          new PolicyInput(
              "webDiskPercent",
              InputUnit.PERCENT,
              "Share of the disk for web objects",
              "The percentage of the cache that they may take. Video uses what they leave. From 0 to 90."),
          new PolicyInput(
              "webLinkPercent",
              InputUnit.PERCENT,
              "Share of the link for web objects",
              "The percentage of a link's budget that waiting downloads may take from fetching ahead and preloads. From 0 to 100."));

  private static final Group PEERS =
      new Group(
          "Peers",
          "Other nodes, from which this one can take blocks in place of the origin.",
          new PolicyInput(
              "inquiryBlocks",
              InputUnit.WHOLE,
              "Ask peers ahead, in blocks",
              "How far ahead of a viewer the node asks its peers what they have. From 3 to 100."),
          new PolicyInput(
              "markPercent",
              InputUnit.PERCENT,
              "Share of the disk held for peers",
              "The percentage of the cache that may be kept for a few minutes because a peer is about to take it. From 0 to 90."));

  private static final Group BROWSERS =
      new Group(
          "Browsers",
          "Other web sites can show the player in their pages. Each viewer must still meet the origin's access rules.",
          new PolicyInput(
              "embeddingSites",
              InputUnit.LINES,
              "Sites that may embed video",
              "One site a line, such as https://intranet.example.com, http://wiki:8090 or https://*.example.com. Their pages can also read whatever video their visitors may watch."));

  static final List<Group> GROUPS =
      List.of(DISK, FULL, AHEAD, BACKGROUND, QUALITY, BROWSERS, WEB, PEERS);
  static final List<PolicyInput> FIELDS =
      GROUPS.stream().flatMap(group -> group.fields().stream()).toList();

  private PolicyWording() {}

  static PolicyInput of(String name) {
    return FIELDS.stream().filter(field -> field.name().equals(name)).findFirst().orElseThrow();
  }
}
