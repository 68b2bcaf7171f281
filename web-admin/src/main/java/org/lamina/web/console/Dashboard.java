package org.lamina.web.console;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.ejb.EJBException;
import jakarta.enterprise.inject.Model;
import jakarta.inject.Inject;
import java.time.Duration;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.lamina.node.measure.TrendSample;
import org.lamina.node.measure.TrendTotals;
import org.lamina.node.measure.Trends;
import org.lamina.node.planner.snapshot.CacheUsage;
import org.lamina.node.webcache.WebUsage;

/** The overview's figures and charts, for the period that was asked for. */
@Model
public class Dashboard {
  private static final List<Period> PERIODS =
      List.of(
          new Period("hour", "Last hour", Duration.ofHours(1)),
          new Period("day", "Last day", Duration.ofDays(1)),
          new Period("week", "Last week", Duration.ofDays(7)),
          new Period("month", "Last month", Duration.ofDays(30)));

  private static final DateTimeFormatter WHEN =
      DateTimeFormatter.ofPattern("d MMM HH:mm z", Locale.ENGLISH);
  private static final String NONE = "–";

  @EJB private Trends trends;
  @Inject private PageParameters parameters;
  @Inject private PageFormat format;
  @Inject private Overview now;
  @Inject private UserZone zone;

  private List<TrendSample> samples = List.of();
  private List<Tile> tiles = List.of();

  /** A choice of how far to look back. */
  public record Period(String name, String label, Duration length) {}

  /** A card of the overview: one figure, and its chart. */
  public record Tile(String heading, String figure, String remark, Chart chart) {}

  @PostConstruct
  void read() {
    try {
      Trends.Trend trend = trends.trend(getPeriod().length());
      samples = trend.samples();
      tiles = Stream.concat(ofThePeriod(trend.totals()), ofNow()).toList();
    } catch (EJBException databaseDown) {
      tiles = ofNow().toList();
    }
  }

  public List<Period> getPeriods() {
    return PERIODS;
  }

  public Period getPeriod() {
    return PERIODS.stream()
        .filter(period -> period.name().equals(parameters.text("period")))
        .findFirst()
        .orElse(PERIODS.get(0));
  }

  public List<Tile> getTiles() {
    return tiles;
  }

  /** False while the database does not answer. */
  public boolean isWhole() {
    return !samples.isEmpty();
  }

  public String getSince() {
    return samples.isEmpty() ? "" : when(samples.get(0));
  }

  private Stream<Tile> ofThePeriod(TrendTotals totals) {
    long delivered = totals.deliveredBytes();
    Double startup = totals.startupMillis();
    return Stream.of(
        new Tile(
            "Link traffic saved",
            format.size(totals.savedBytes()),
            format.size(totals.savedBytes() + totals.originBytes())
                + " of origins' media sent to viewers, "
                + format.size(totals.originBytes())
                + " fetched for it",
            chart(sample -> (double) sample.savedBytes(), 0, this::size)),
        new Tile(
            "Hit ratio",
            delivered == 0 ? NONE : format.percent(totals.cachedBytes(), delivered) + "%",
            "of the bytes sent came from disk",
            chart(
                sample -> format.percent(sample.cachedBytes(), sample.deliveredBytes()),
                100,
                share -> Math.round(share) + "%")),
        new Tile(
            "Start-up time",
            startup == null ? NONE : millis(startup),
            "on average, until a viewer's first picture is sent",
            chart(
                sample -> Objects.requireNonNullElse(sample.startupMillis(), 0.0),
                0,
                Dashboard::millis)),
        new Tile(
            "Freezes",
            String.valueOf(totals.freezes()),
            "times that a picture was not there when due, in "
                + totals.viewings()
                + (totals.viewings() == 1 ? " viewing" : " viewings"),
            chart(sample -> (double) sample.freezes(), 0, Dashboard::count)));
  }

  private Stream<Tile> ofNow() {
    CacheUsage usage = now.getUsage();
    WebUsage web = now.getWebUsage();
    return Stream.of(
        new Tile(
            "Viewers",
            String.valueOf(now.getViewingCount()),
            "at this node now",
            chart(TrendSample::viewers, 0, Dashboard::count)),
        new Tile(
            "Disk in use",
            format.size(usage.cachedBytes() + web.bytes()),
            "of "
                + format.size(usage.limitBytes())
                + ", with "
                + format.size(web.bytes())
                + " in "
                + web.objects()
                + (web.objects() == 1 ? " web object" : " web objects"),
            chart(sample -> (double) sample.diskBytes(), 0, this::size)));
  }

  private Chart chart(
      ToDoubleFunction<TrendSample> value, double atLeast, DoubleFunction<String> inWords) {
    return Chart.of(
        samples.stream()
            .map(sample -> new Chart.Point(when(sample), value.applyAsDouble(sample)))
            .toList(),
        atLeast,
        inWords);
  }

  private String when(TrendSample sample) {
    return WHEN.format(sample.at().atZone(zone.getId()));
  }

  private String size(double bytes) {
    return format.size(Math.round(bytes));
  }

  private static String millis(double millis) {
    return Math.round(millis) + " ms";
  }

  private static String count(double count) {
    return String.valueOf(Math.round(count));
  }
}
