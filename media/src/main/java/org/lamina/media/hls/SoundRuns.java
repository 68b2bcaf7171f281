package org.lamina.media.hls;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.media.fmp4.Content;
import org.lamina.media.fmp4.InitTrack;
import org.lamina.media.fmp4.MovieFragment;
import org.lamina.media.fmp4.SoundFormat;
import org.lamina.media.frame.Frame;
import org.lamina.media.sdp.Track;

/** Makes the sound of one segment's fragments, in their order, into runs of samples. */
final class SoundRuns {
  /** A shorter gap is the jitter of timestamps. */
  private static final long GAP_MICROS = 100_000;

  /** The last packet of the segment before may reach this far into this one. */
  private static final long PACKET_MICROS = 300_000;

  private static final long MAX_SILENCE_MICROS = 120_000_000;

  @SuppressWarnings("ArrayRecordComponent") // It is neither compared nor changed.
  private record Timed(long ticks, byte[] content) {}

  private final Track track;
  private final SoundFormat format;
  private final byte @Nullable [] silence;

  /** Where the samples so far end, in ticks; null before the first. */
  private @Nullable Long end;

  /** With {@code gapless}, silence fills what the track leaves empty. */
  SoundRuns(Track track, boolean gapless) {
    this.track = track;
    format = SoundFormat.of(track).orElseThrow();
    silence = gapless ? format.silence().orElse(null) : null;
  }

  MovieFragment.Run next(Fragment fragment) {
    List<Timed> samples = new ArrayList<>();
    for (List<Frame> frames : fragment.others()) {
      long ticks = frames.get(0).ticks();
      fill(samples, fragment, ticks, ticks);
      for (byte[] sample :
          format.samples(frames.stream().flatMap(frame -> frame.packets().stream()).toList())) {
        ticks = add(samples, ticks, sample);
      }
    }
    long to = track.ticks(fragment.to());
    Long following = fragment.followingTicks();
    fill(samples, fragment, to, following == null ? to : following);
    long origin = track.ticks(Fragment.ORIGIN_MICROS);
    long first = samples.isEmpty() ? 0 : Math.max(-origin, samples.get(0).ticks);
    List<MovieFragment.Entry> entries = new ArrayList<>();
    long at = first;
    for (int i = 0; i < samples.size(); i++) {
      Timed sample = samples.get(i);
      long next = sample.ticks + format.ticks(sample.content);
      if (i + 1 < samples.size()) {
        next = samples.get(i + 1).ticks;
      } else if (following != null && following - next <= track.ticks(GAP_MICROS)) {
        next = following;
      }
      int duration = (int) Math.max(1, Math.min(Integer.MAX_VALUE, next - at));
      entries.add(new MovieFragment.Entry(duration, 0, true, Content.of(sample.content)));
      at += duration;
    }
    return new MovieFragment.Run(InitTrack.SOUND_ID, origin + first, entries);
  }

  /** Adds silence up to a time, if the sound goes on too late. */
  private void fill(List<Timed> samples, Fragment fragment, long until, long resumes) {
    long at = end == null ? track.ticks(fragment.from()) : end;
    if (silence != null && resumes - at > track.ticks(end == null ? PACKET_MICROS : GAP_MICROS)) {
      long limit = Math.min(until, at + track.ticks(MAX_SILENCE_MICROS));
      while (at + format.ticks(silence) <= limit) {
        at = add(samples, at, silence);
      }
    }
  }

  private long add(List<Timed> samples, long ticks, byte[] sample) {
    samples.add(new Timed(ticks, sample));
    long after = ticks + format.ticks(sample);
    end = after;
    return after;
  }
}
