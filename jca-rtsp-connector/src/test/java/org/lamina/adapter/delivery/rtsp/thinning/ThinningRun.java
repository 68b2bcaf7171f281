package org.lamina.adapter.delivery.rtsp.thinning;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.frame.DecodeClock;
import org.lamina.media.frame.Frame;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.Film;

/** A {@link Film} sent through a thinner at a rate, with sizes like those of real video. */
final class ThinningRun implements Thinner.Source {
  private static final double LEAD = 2.5;

  final Thinner thinner;
  final List<Frame> all = new ArrayList<>();
  final List<Frame> sent = new ArrayList<>();

  /** By how many seconds the latest frame missed its time. */
  double latest;

  private final Film film;
  private final boolean arriving;
  private int index;

  /**
   * @param arriving whether frames become known only at their time, as on a miss
   */
  ThinningRun(Film film, boolean arriving) {
    this.film = film;
    this.arriving = arriving;
    thinner = new Thinner(film.tracks(), track -> true, LEAD);
    for (Film.Shot shot : film.shots()) {
      FrameRole role =
          switch (shot.type()) {
            case 'I' -> FrameRole.KEY;
            case 'P' -> FrameRole.REFERENCE;
            case 'B' -> FrameRole.DISPOSABLE;
            default -> FrameRole.PLAIN;
          };
      int size = Map.of('I', 12_000, 'P', 5000, 'B', 3000, 'A', 170).get(shot.type());
      all.add(
          new Frame(
              shot.track(), 0, shot.time(), role, shot.id(), ByteBuffer.allocate(0), 0, size));
    }
  }

  static double rate(List<Frame> frames) {
    return frames.stream().mapToInt(GopOutline::cost).sum() * 1e6 / Film.LENGTH;
  }

  /**
   * @param share of the whole rate, by the second
   */
  ThinningRun run(DoubleUnaryOperator share, boolean thins) {
    DecodeClock decode = new DecodeClock(film.tracks());
    double whole = rate(all);
    double clock = 0;
    for (index = 0; index < all.size(); index++) {
      Frame frame = all.get(index);
      double due = decode.due(frame) / 1e6;
      decode.passed(frame);
      clock = Math.max(clock, due - (arriving ? 0 : LEAD));
      double rate = whole * share.applyAsDouble(clock);
      if (thinner.keeps(frame, clock - due, rate, thins, this)) {
        sent.add(frame);
        clock += GopOutline.cost(frame) / rate;
        latest = Math.max(latest, clock - due);
      }
    }
    return this;
  }

  List<Frame> sent(FrameRole role) {
    return sent.stream().filter(frame -> frame.role() == role).toList();
  }

  long count(FrameRole role) {
    return all.stream().filter(frame -> frame.role() == role).count();
  }

  @Override
  public List<Frame> ahead() {
    return all.subList(index, arriving ? index + 1 : all.size());
  }

  @Override
  public Landmark end() {
    return arriving ? null : Landmark.at(new MediaTime(Film.LENGTH));
  }

  @Override
  public int layers() {
    return 4;
  }
}
