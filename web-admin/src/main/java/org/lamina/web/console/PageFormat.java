package org.lamina.web.console;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.DeliveryStats;
import org.lamina.adapter.api.PathFit;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.PathSpelling;
import org.lamina.node.planner.snapshot.Preload;
import org.lamina.node.settings.BitRate;

/** Sizes, times, shares and names as the pages write them. */
@Named
@ApplicationScoped
public class PageFormat {
  private static final List<String> UNITS = List.of("kB", "MB", "GB", "TB", "PB", "EB");
  private static final Pattern BYTES_IN_CAUSE =
      Pattern.compile("(?<=^it takes about |the cache has room for )(\\d{1,18})\\b( bytes)?");

  @Inject private UserZone zone;

  /** In powers of 1000, as disks are sold. */
  public String size(long bytes) {
    if (bytes < 0) {
      return "−" + size(-Math.max(bytes, -Long.MAX_VALUE));
    }
    if (bytes < 1000) {
      return bytes + " B";
    }
    double value = bytes / 1000.0;
    int unit = 0;
    while (value >= 999.5) {
      value /= 1000;
      unit++;
    }
    return String.format(
        Locale.ROOT, value < 99.95 ? "%.1f %s" : "%.0f %s", value, UNITS.get(unit));
  }

  public String quality(PathFit fit) {
    return fit.droppedPictures() == 0
        ? "Nothing dropped"
        : Math.min(99, percent(fit.pictures(), fit.pictures() + fit.droppedPictures()))
            + "% of the pictures";
  }

  /** The share of the pictures that were sent, counting those lost before the node as missing. */
  public String pictures(DeliveryStats delivery) {
    PathFit fit = delivery.fit();
    long lost = delivery.experience().lostPictures();
    return lost == 0
        ? quality(fit)
        : String.format(
            Locale.ROOT,
            "%d%% of the pictures; %,d lost before this node",
            Math.min(99, percent(fit.pictures(), fit.pictures() + fit.droppedPictures() + lost)),
            lost);
  }

  /** A viewing's rate, with its limit if that is near, and its packet loss from 0.5%. */
  public String path(PathFit fit) {
    Long limit = fit.allowedBitsPerSecond();
    return BitRate.inWords(fit.bitsPerSecond())
        + (limit == null || limit > 2 * fit.bitsPerSecond()
            ? ""
            : ", limited to " + BitRate.inWords(limit))
        + (fit.loss() < 0.005 ? "" : ", " + Math.round(100 * fit.loss()) + "% loss");
  }

  /** To the minute, in the user's time zone. */
  public String dated(Instant instant) {
    return DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm z", Locale.ENGLISH)
        .format(instant.atZone(zone.getId()));
  }

  /** As {@link #dated}, for an instant in ISO 8601. */
  public String datedIso(String instant) {
    return dated(Instant.parse(instant));
  }

  /** A title's name, or a text that holds one, as people write it. */
  public String name(Object name) {
    return PathSpelling.readable(name.toString());
  }

  /** Such as "1 title" or "1,200 titles". */
  public static String count(long number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }

  /** With one decimal place. */
  public String decimal(double value) {
    return String.format(Locale.ROOT, "%.1f", value);
  }

  /** Rounded down, so that 100 means all. */
  public int progress(Preload preload) {
    return (int) (100 * preload.completion());
  }

  public String state(Preload preload) {
    return preload.state().name().toLowerCase(Locale.ROOT);
  }

  /** The API gives the sizes of a preload that does not fit in bytes. */
  public String cause(Preload preload) {
    return BYTES_IN_CAUSE
        .matcher(preload.cause())
        .replaceAll(bytes -> size(Long.parseLong(bytes.group(1))));
  }

  public String clock(MediaTime time) {
    return minutesAndSeconds(Math.round(time.seconds()));
  }

  public String since(Instant start) {
    return minutesAndSeconds(Duration.between(start, Instant.now()).toSeconds());
  }

  /** In the largest unit of which there are at least two. */
  public String ago(Instant then) {
    Duration past = Duration.between(then, Instant.now());
    String length =
        past.toDays() >= 2
            ? past.toDays() + " days"
            : past.toHours() >= 2
                ? past.toHours() + " h"
                : past.toMinutes() >= 2
                    ? past.toMinutes() + " min"
                    : Math.max(0, past.toSeconds()) + " s";
    return length + " ago";
  }

  /** Rounded down, so that 100 means all. */
  public int percent(long part, long whole) {
    return whole <= 0 ? 0 : (int) Math.min(100, 100.0 * part / whole);
  }

  private static String minutesAndSeconds(long seconds) {
    long s = Math.max(0, seconds);
    return s < 3600
        ? String.format(Locale.ROOT, "%d:%02d", s / 60, s % 60)
        : String.format(Locale.ROOT, "%d:%02d:%02d", s / 3600, s / 60 % 60, s % 60);
  }

  /** A rate as it would be typed, with nothing rounded; empty for none. */
  static String typed(@Nullable Long bitsPerSecond) {
    if (bitsPerSecond == null) {
      return "";
    }
    boolean mega = bitsPerSecond >= 1_000_000;
    return BigDecimal.valueOf(bitsPerSecond, mega ? 6 : 3).stripTrailingZeros().toPlainString()
        + (mega ? "M" : "k");
  }
}
