package org.lamina.adapter.delivery.rtsp.transport;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.delivery.rtsp.congestion.ReportInterval;
import org.lamina.media.rtp.RtcpFeedback;

/** Turns a viewer's receiver reports into round trips, and into intervals long enough to judge. */
final class ReceiverReports {
  private static final double LEAST_SECONDS = 1.2;
  private static final int LEAST_PACKETS = 10;
  private static final double LEAST_TRIP = 1e-4;
  private static final int REMEMBERED_REPORTS = 16;

  /**
   * A viewer's requests stand in for its report if they show this much loss, or it is this late.
   */
  private static final double ALARM = 0.12;

  private static final double SUDDEN_ALARM = 0.04;
  private static final double OVERDUE_SECONDS = 9;

  /** Of so many requests, one will have been sent without delay. */
  private static final int ENOUGH_REQUESTS = 8;

  /** The most seconds between a busy GStreamer's batches of requests. */
  private static final double REQUESTS_APART = 0.5;

  /**
   * The counts at the end of an interval.
   *
   * @param lost as a receiver report has it; null if none ended the interval
   */
  private record Mark(
      double played,
      long bytes,
      long packets,
      long repeats,
      long covered,
      @Nullable Integer lost) {}

  private record Stamp(int ntpMiddle, double sentAt) {}

  private final SendTimes sendTimes;
  private final Deque<Stamp> stamps = new ArrayDeque<>();
  private Mark start = new Mark(0, 0, 0, 0, 0, 0);
  private double played;
  private double roundTrip;
  private double leastTrip;
  private double sampledAt = Double.NEGATIVE_INFINITY;
  private double shortestRequest = Double.POSITIVE_INFINITY;
  private int requests;
  private int missed;
  private long lastMissed = -1;
  private double missedAt = Double.NEGATIVE_INFINITY;
  private boolean clean;
  private boolean settling;

  /**
   * @param idleTrip the round trip before any media was sent; NaN if unknown
   */
  ReceiverReports(SendTimes sendTimes, double idleTrip) {
    this.sendTimes = sendTimes;
    roundTrip = idleTrip;
    leastTrip = idleTrip;
  }

  double roundTrip() {
    return roundTrip;
  }

  /** When the sender report left that the latest round trip is of. */
  double sampledAt() {
    return sampledAt;
  }

  void played(double seconds) {
    played += seconds;
  }

  double secondsSinceInterval() {
    return played - start.played;
  }

  long bytesSinceInterval() {
    return sendTimes.bytes() - start.bytes;
  }

  /** The rate has been cut: what a prompt report says next is still of the old one. */
  void settle() {
    settling = true;
  }

  /** A probe may explain the last interval's loss. If loss goes on, that should be known soon. */
  void watch() {
    clean = true;
  }

  void reported(int ntpMiddle, double now) {
    stamps.addFirst(new Stamp(ntpMiddle, now));
    if (stamps.size() > REMEMBERED_REPORTS) {
      stamps.removeLast();
    }
  }

  void sample(double now, RtcpFeedback.Report report) {
    for (Stamp stamp : stamps) {
      if (stamp.ntpMiddle == report.lastReport() && stamp.sentAt >= sampledAt) {
        roundTrip = Math.max(LEAST_TRIP, now - stamp.sentAt - report.delay());
        leastTrip = Double.isNaN(leastTrip) ? roundTrip : Math.min(leastTrip, roundTrip);
        sampledAt = stamp.sentAt;
        return;
      }
    }
  }

  /**
   * The viewer asks for a packet, so it has had the one before or a later one.
   *
   * @param bound the time since that one left, which the round trip cannot exceed
   */
  void asked(double bound) {
    requests++;
    shortestRequest = Math.min(shortestRequest, bound);
  }

  /** A packet of the main track is lost. One from before the interval says nothing of its rate. */
  void missed(long place) {
    if (place >= start.covered) {
      missed++;
      lastMissed = Math.max(lastMissed, place);
      missedAt = played;
    }
  }

  /** Whether the last interval had to end without a report. */
  boolean lacksReports() {
    return start.lost == null;
  }

  /** The interval that a report on the main track completes, if it does. */
  Optional<ReportInterval> close(SendTimes.Log log, RtcpFeedback.Report report) {
    return close(mark(log, log.place(report.highestSequence() & 0xffff) + 1, report.lost()));
  }

  /**
   * GStreamer sends no reports while it has many packets to ask for, which is when they matter.
   *
   * @param urgent whether a report should not be waited for if the last interval ended without one
   */
  Optional<ReportInterval> closeByRequests(SendTimes.Log log, boolean urgent) {
    boolean due =
        (missed >= ENOUGH_REQUESTS
                && missed > (clean ? SUDDEN_ALARM : ALARM) * (log.packets - start.packets))
            || settling
            || secondsSinceInterval() > OVERDUE_SECONDS
            || (urgent && lacksReports());
    return due ? close(mark(log, log.packets, null)) : Optional.empty();
  }

  private void begin(Mark mark) {
    start = mark;
    missed = 0;
    requests = 0;
    shortestRequest = Double.POSITIVE_INFINITY;
  }

  private Mark mark(SendTimes.Log log, long covered, @Nullable Integer lost) {
    return new Mark(played, sendTimes.bytes(), log.packets, log.repeats, covered, lost);
  }

  /**
   * GStreamer's request for a lost packet takes 0.3 to 0.9 s, much of a short interval. While such
   * requests keep coming, the packets after the last one missed are taken to fare as those before
   * them. Counted as arrivals, they would put the ceiling above the link.
   */
  private long lostByRequests(long covered) {
    long heard = Math.max(LEAST_PACKETS, lastMissed + 1 - start.covered);
    return heard < covered && played - missedAt < REQUESTS_APART
        ? Math.round(missed * covered / (double) heard)
        : missed;
  }

  private Optional<ReportInterval> close(Mark end) {
    double seconds = end.played - start.played;
    long covered = end.covered - start.covered;
    if (settling && seconds > LEAST_SECONDS / 2 && covered > 0) {
      settling = false;
      if (seconds < LEAST_SECONDS) {
        begin(end);
      }
    }
    if (seconds < LEAST_SECONDS || covered < LEAST_PACKETS || end.packets == start.packets) {
      return Optional.empty();
    }
    // A packet that arrives a second time hides a loss in the viewer's count.
    long repeats = end.repeats - start.repeats;
    long expected = covered + repeats;
    long counted =
        start.lost == null || end.lost == null
            ? lostByRequests(covered)
            : end.lost - start.lost + repeats;
    long lost = Math.max(0, Math.min(expected, counted));
    double arrived = (expected - lost) / (double) (end.packets - start.packets + repeats);
    double received = arrived * (end.bytes - start.bytes) / seconds;
    if (end.lost == null && (requests >= ENOUGH_REQUESTS || shortestRequest < roundTrip)) {
      roundTrip = shortestRequest;
    }
    clean = lost == 0;
    begin(end);
    return Optional.of(
        new ReportInterval(
            seconds,
            received,
            sendTimes.packetBytes(),
            (int) expected,
            (int) lost,
            Double.isNaN(roundTrip) ? LEAST_TRIP : Math.max(LEAST_TRIP, roundTrip),
            Double.isNaN(leastTrip) || (end.lost == null && lost == 0)
                ? 0
                : roundTrip - leastTrip));
  }
}
