package org.lamina.adapter.delivery.rtsp.transport;

import org.jspecify.annotations.Nullable;
import org.lamina.adapter.delivery.rtsp.congestion.BandwidthProbe;
import org.lamina.adapter.delivery.rtsp.congestion.DecayingRatio;
import org.lamina.adapter.delivery.rtsp.congestion.Rap;
import org.lamina.adapter.delivery.rtsp.congestion.ReportInterval;
import org.lamina.adapter.delivery.rtsp.congestion.Tfrc;
import org.lamina.adapter.delivery.rtsp.congestion.TitleRate;
import org.lamina.media.rtp.RtcpFeedback;

/** Gives a UDP viewer's feedback to TFRC or, once it acknowledges single packets, to RAP. */
final class UdpControl {
  /** Reports are overdue after this long and this much; some players report by the byte. */
  private static final double SILENCE_SECONDS = 15;

  private static final long SILENCE_BYTES = 700_000;

  /** The report behind a probe counts as lost if the viewer has not had it after this long. */
  private static final double PROBE_SECONDS = 0.5;

  private static final double REPEAT_SECONDS = 1.5;

  /** A viewer that has asked for a packet this lately would also say if it missed others. */
  private static final double ASKING_SECONDS = 3;

  private final SendTimes sendTimes;
  private final ReceiverReports reports;
  private final Tfrc tfrc = new Tfrc();
  private final BandwidthProbe probing = new BandwidthProbe();
  private final DecayingRatio loss = new DecayingRatio(200);
  private @Nullable Rap rap;
  private double probedAt;
  private double lastProbedAt;
  private double askedAt = Double.NEGATIVE_INFINITY;
  private int silences;

  UdpControl(SendTimes sendTimes, double idleTrip) {
    this.sendTimes = sendTimes;
    reports = new ReceiverReports(sendTimes, idleTrip);
  }

  String name() {
    return rap == null ? "tfrc" : "rap";
  }

  /** What quality is fitted to. */
  double rate() {
    return rap == null ? tfrc.rate() : rap.steadyRate();
  }

  /** How fast packets leave now. */
  double pace() {
    return rap == null ? tfrc.rate() : rap.rate();
  }

  double roundTrip() {
    return rap == null ? reports.roundTrip() : rap.roundTrip();
  }

  double loss() {
    return loss.value();
  }

  void reported(int ntpMiddle, double now) {
    reports.reported(ntpMiddle, now);
  }

  void asked(double now, SendTimes.Log log, int sequence) {
    askedAt = now;
    double bound = now - log.sentAt(sequence - 1);
    if (Double.isFinite(bound)) {
      reports.asked(bound);
    }
  }

  void missed(SendTimes.Log log, int sequence) {
    if (log.equals(sendTimes.main())) {
      reports.missed(log.place(sequence));
      probing.missed();
    }
  }

  void report(double now, RtcpFeedback.Report report, TitleRate demand) {
    SendTimes.Log log = sendTimes.ofSource(report.ssrc());
    if (rap != null || log == null || !log.equals(sendTimes.main())) {
      return;
    }
    reports.sample(now, report);
    boolean answered = reports.sampledAt() >= probedAt;
    if (!probing.isOut() || answered || now - probedAt > PROBE_SECONDS + reports.roundTrip()) {
      reports.close(log, report).ifPresent(interval -> judge(interval, answered, demand));
    }
  }

  private void judge(ReportInterval interval, boolean answered, TitleRate demand) {
    double before = tfrc.rate();
    loss.clear();
    loss.add(interval.lost(), interval.expected());
    tfrc.report(probing.excused(interval, tfrc), probing.isOut(), demand);
    probing.judge(interval, answered, tfrc);
    silences = 0;
    if (tfrc.rate() < 0.95 * before) {
      reports.settle();
    } else if (probing.isResting()) {
      reports.watch();
    }
  }

  /**
   * The train that should be sent, if any. A first train is repeated until it is answered, so that
   * the answer is of the path as it is then.
   */
  BandwidthProbe.@Nullable Train dueTrain(double now, TitleRate demand) {
    if (rap != null || silences > 0) {
      return null;
    }
    if (!probing.isOut()) {
      return probing.next(tfrc, demand, reports.lacksReports()).orElse(null);
    }
    return now - lastProbedAt > REPEAT_SECONDS ? probing.toRepeat().orElse(null) : null;
  }

  /**
   * @param now no later than the sender report behind it
   */
  void probeSent(double now, BandwidthProbe.Train train) {
    probedAt = probing.isOut() ? probedAt : now;
    lastProbedAt = now;
    probing.sent(train);
  }

  boolean awaitsProbe() {
    return rap == null && probing.isOut() && silences == 0;
  }

  /** A packet counts as lost once a later one has arrived. */
  void arrived(double now, int ssrc, int sequence, double delay, double sending) {
    SendTimes.Log log = sendTimes.ofSource(ssrc);
    if (log == null || Double.isNaN(log.sentAt(sequence)) || log.place(sequence) < log.settled) {
      return;
    }
    long place = log.place(sequence);
    long lost = rap == null || log.settled == 0 ? 0 : place - log.settled;
    rap = rap == null ? new Rap(now) : rap;
    double trip = now - log.timeOf(place) - delay;
    if (Double.isFinite(trip)) {
      rap.acknowledged(now, Math.max(0, trip));
    }
    if (lost > 0) {
      rap.lost(now, log.timeOf(place - 1), sending);
    }
    loss.add((double) lost, lost + 1.0);
    log.settled = place + 1;
  }

  /**
   * @param played the seconds since the last call, or 0 if the viewing is paused
   */
  void tick(double now, double played, double sending, TitleRate demand) {
    reports.played(played);
    if (rap != null) {
      rap.tick(
          now,
          played > 0 ? sendTimes.latest() : Double.NEGATIVE_INFINITY,
          sendTimes.packetBytes(),
          sending,
          demand);
      return;
    }
    SendTimes.Log main = sendTimes.main();
    if (main != null && now - askedAt < ASKING_SECONDS) {
      boolean decisive =
          probing.isOut() && probing.toRepeat().isEmpty() && now - probedAt > REPEAT_SECONDS;
      reports.closeByRequests(main, decisive).ifPresent(interval -> judge(interval, true, demand));
    }
    if (reports.secondsSinceInterval() > (silences + 1) * SILENCE_SECONDS
        && reports.bytesSinceInterval() > (silences + 1) * SILENCE_BYTES) {
      silences++;
      tfrc.silence();
    }
  }
}
