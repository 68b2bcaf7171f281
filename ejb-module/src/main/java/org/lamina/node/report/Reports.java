package org.lamina.node.report;

import static org.lamina.node.report.ReportColumn.Type.BYTES;
import static org.lamina.node.report.ReportColumn.Type.COUNT;
import static org.lamina.node.report.ReportColumn.Type.DAY;
import static org.lamina.node.report.ReportColumn.Type.FLAG;
import static org.lamina.node.report.ReportColumn.Type.ID;
import static org.lamina.node.report.ReportColumn.Type.JSON;
import static org.lamina.node.report.ReportColumn.Type.MONTH;
import static org.lamina.node.report.ReportColumn.Type.RATIO;
import static org.lamina.node.report.ReportColumn.Type.SECONDS;
import static org.lamina.node.report.ReportColumn.Type.TEXT;
import static org.lamina.node.report.ReportColumn.Type.TIME;

import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;

/** The reports. Their names and columns are a promise: columns are only ever added, at the end. */
public final class Reports {
  public static final Report VIEWINGS =
      new Report(
          "viewings",
          "Viewings",
          "Who watched what, when, from where and with which player. The newest come first.",
          ChronoUnit.MICROS,
          List.of("started_at", "id"),
          List.of(
              ReportFilter.ORIGIN, ReportFilter.PATH, ReportFilter.ACCOUNT, ReportFilter.ADDRESS),
          List.of(
              ID.named("id"),
              TIME.named("started_at", "Started"),
              TIME.named("ended_at"),
              TEXT.named("origin", "Origin"),
              TEXT.named("path", "Path"),
              TEXT.named("account", "Account"),
              TEXT.named("address", "Address"),
              COUNT.named("port"),
              TEXT.named("player", "Player"),
              TEXT.named("transport"),
              BYTES.named("bytes", "Sent"),
              BYTES.named("cached_bytes"),
              SECONDS.named("played_seconds", "Played"),
              SECONDS.named("position_seconds"),
              FLAG.named("thinned", "Thinned"),
              COUNT.named("pictures"),
              COUNT.named("dropped_pictures"),
              SECONDS.named("startup_seconds"),
              COUNT.named("freezes"),
              SECONDS.named("frozen_seconds"),
              FLAG.named("interrupted"),
              TEXT.named("cause"),
              TEXT.named("peer"),
              TEXT.named("member"),
              COUNT.named("lost_pictures", "Lost pictures"),
              FLAG.named("failed", "Failed")));

  private static final Report TRAFFIC_SAVED =
      new Report(
          "traffic-saved",
          "Traffic saved",
          "What viewers were sent, less what was fetched from the origin. A preload counts against the day on which it was fetched. The library is behind no link, and so saves nothing.",
          ChronoUnit.DAYS,
          List.of("day", "origin"),
          List.of(ReportFilter.ORIGIN),
          List.of(
              DAY.named("day", "Day"),
              TEXT.named("origin", "Origin"),
              BYTES.named("delivered_bytes", "Sent to viewers"),
              BYTES.named("cached_bytes", "From disk"),
              BYTES.named("origin_bytes", "From the origin"),
              BYTES.named("peer_bytes", "From peers"),
              BYTES.named("web_delivered_bytes"),
              BYTES.named("web_origin_bytes"),
              BYTES.named("saved_bytes", "Saved"),
              RATIO
                  .named("saved_ratio", "Share saved")
                  .totalledAs(
                      "round(sum(saved_bytes) / nullif(sum(delivered_bytes - library_bytes), 0), 4)"),
              BYTES.named("library_bytes")));

  private static final Report TOP_TITLES =
      new Report(
          "top-titles",
          "Top titles",
          "The titles with the most ended viewings, over all time.",
          null,
          List.of("viewings", "title_id"),
          List.of(ReportFilter.ORIGIN),
          List.of(
              ID.named("title_id"),
              TEXT.named("origin", "Origin"),
              TEXT.named("path", "Path"),
              COUNT.named("viewings", "Viewings"),
              BYTES.named("bytes", "Sent"),
              BYTES.named("cached_bytes", "From disk"),
              SECONDS.named("played_seconds", "Played"),
              TIME.named("last_viewed_at", "Last viewed")));

  private static final Report TOP_TITLES_BY_MONTH =
      new Report(
          "top-titles-by-month",
          "Top titles by month",
          "The titles with the most ended viewings in each month, the latest month first.",
          ChronoUnit.MONTHS,
          List.of("month", "viewings", "title_id"),
          List.of(ReportFilter.ORIGIN),
          List.of(
              MONTH.named("month", "Month"),
              ID.named("title_id"),
              TEXT.named("origin", "Origin"),
              TEXT.named("path", "Path"),
              COUNT.named("viewings", "Viewings"),
              BYTES.named("bytes", "Sent"),
              BYTES.named("cached_bytes", "From disk"),
              SECONDS.named("played_seconds", "Played")));

  private static final Report DELIVERED_QUALITY =
      new Report(
          "delivered-quality",
          "Delivered quality",
          "How ended viewings went. A thinned one had pictures left out to fit its connection. Lost pictures never reached the node, and a failed viewing was broken off by it.",
          ChronoUnit.DAYS,
          List.of("day", "origin"),
          List.of(ReportFilter.ORIGIN),
          List.of(
              DAY.named("day", "Day"),
              TEXT.named("origin", "Origin"),
              COUNT.named("viewings", "Viewings"),
              COUNT.named("thinned_viewings", "Thinned"),
              COUNT.named("frozen_viewings", "With a freeze"),
              COUNT.named("pictures"),
              COUNT.named("dropped_pictures"),
              RATIO
                  .named("picture_ratio", "Pictures sent")
                  .totalledAs(
                      "round(sum(pictures) / nullif(sum(pictures + dropped_pictures + lost_pictures), 0), 4)"),
              SECONDS.named("mean_startup_seconds", "Mean start-up").totalledAs("null"),
              COUNT.named("freezes"),
              SECONDS.named("frozen_seconds", "Frozen"),
              SECONDS.named("played_seconds", "Played"),
              COUNT.named("lost_pictures", "Lost pictures"),
              COUNT.named("failed_viewings", "Failed")));

  private static final Report EVICTIONS =
      new Report(
          "evictions",
          "Evictions",
          "What left the disk, and why: space, purged, changed, moved or damaged.",
          ChronoUnit.HOURS,
          List.of("hour", "title_id", "cause", "member"),
          List.of(ReportFilter.ORIGIN, ReportFilter.CAUSE, ReportFilter.PATH),
          List.of(
              TIME.named("hour", "Hour"),
              ID.named("title_id"),
              TEXT.named("origin", "Origin"),
              TEXT.named("path", "Path"),
              TEXT.named("cause", "Cause"),
              COUNT.named("segments", "Segments"),
              BYTES.named("bytes", "Size"),
              TEXT.named("member")));

  private static final Report PEER_TRAFFIC =
      new Report(
          "peer-traffic",
          "Peer traffic",
          "What was sent to other Lamina nodes and taken from them. A name with @ is a member of this group.",
          ChronoUnit.DAYS,
          List.of("day", "peer", "member"),
          List.of(ReportFilter.PEER),
          List.of(
              DAY.named("day", "Day"),
              TEXT.named("peer", "Peer"),
              BYTES.named("sent_bytes", "Sent"),
              BYTES.named("received_bytes", "Received"),
              TEXT.named("member", "Counted by")));

  public static final Report ADMIN_AUDIT =
      new Report(
          "admin-audit",
          "Changes",
          "Every administrative change. Of a password or a secret it says only that it was set or changed.",
          ChronoUnit.MICROS,
          List.of("changed_at", "id"),
          List.of(
              ReportFilter.USER, ReportFilter.ADDRESS, ReportFilter.ACTION, ReportFilter.SUBJECT),
          List.of(
              COUNT.named("id"),
              TIME.named("changed_at", "When"),
              TEXT.named("user_name", "User"),
              TEXT.named("address", "Address"),
              TEXT.named("action", "Action"),
              TEXT.named("subject", "Subject"),
              JSON.named("before"),
              JSON.named("after", "What changed"),
              TEXT.named("member")));

  public static final Report REFUSED_ATTEMPTS =
      new Report(
          "refused-attempts",
          "Refused attempts",
          "Refusals of the kinds login, role, viewing, web and peer. Like ones within an hour are counted in one row.",
          ChronoUnit.HOURS,
          List.of("first_at", "id"),
          List.of(ReportFilter.KIND, ReportFilter.USER, ReportFilter.ADDRESS),
          List.of(
              ID.named("id"),
              TIME.named("first_at", "First"),
              TIME.named("last_at", "Last"),
              COUNT.named("attempts", "Attempts"),
              TEXT.named("kind", "Kind"),
              TEXT.named("user_name", "User"),
              TEXT.named("address", "Address"),
              TEXT.named("target", "Asked for"),
              TEXT.named("cause", "Why refused"),
              TEXT.named("member")));

  public static final List<Report> ALL =
      List.of(
          VIEWINGS,
          TRAFFIC_SAVED,
          TOP_TITLES,
          TOP_TITLES_BY_MONTH,
          DELIVERED_QUALITY,
          EVICTIONS,
          PEER_TRAFFIC,
          ADMIN_AUDIT,
          REFUSED_ATTEMPTS);

  private Reports() {}

  public static Optional<Report> named(String name) {
    return ALL.stream().filter(report -> report.name().equals(name)).findFirst();
  }
}
