package org.lamina.media.mp4;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.MediaFile;
import org.lamina.media.movie.SampleWalk;
import org.lamina.media.movie.StoredSample;

/** Walks the samples that the tables in {@code moov} list, with a cursor for each track. */
final class TableWalk implements SampleWalk {
  private final List<Mp4Track> tracks;
  private final long delay;
  private final List<SampleTables.Open> tables;
  private final SampleCursor[] next;

  TableWalk(List<Mp4Track> tracks, long delay, MediaFile file) {
    this.tracks = tracks;
    this.delay = delay;
    tables = tracks.stream().map(track -> track.samples().tables().open(file)).toList();
    next = new SampleCursor[tables.size()];
  }

  @Override
  public long syncSampleAt(long position) throws IOException {
    PlayedSamples played = played(0);
    long wanted = Math.max(played.from(), Math.min(position - delay, played.end() - 1));
    SampleCursor key = samples(0).keyAt(tables.get(0), wanted);
    long shown = samples(0).shown(key);
    boolean first = key.number() == 0 || shown <= played.from();
    return first ? 0 : Math.max(0, shown + delay);
  }

  @Override
  public void seek(long time) throws IOException {
    for (int track = 0; track < next.length; track++) {
      long from = Math.max(0, time - (track == 0 ? 0 : SOUND_BEFORE)) - delay;
      boolean firstPicture =
          tracks.get(track).format().isVideo() && time == 0 && !played(track).cutsTheStart();
      if (firstPicture) {
        next[track] = samples(track).first();
      } else if (tracks.get(track).format().isText()) {
        next[track] =
            samples(track).keyAt(tables.get(track), from); // That cue may still be showing.
      } else {
        next[track] = samples(track).from(tables.get(track), Math.max(from, played(track).from()));
      }
    }
  }

  @Override
  public @Nullable StoredSample next() throws IOException {
    for (int track = due(); track >= 0; track = due()) {
      SampleCursor at = next[track];
      long shown = samples(track).shown(at);
      var sample =
          new StoredSample(
              track,
              shown + delay,
              samples(track).decoded(at) + delay,
              samples(track).micros(at.duration()),
              at.isKey(),
              at.offset(),
              at.size(),
              tracks.get(track).descriptions().layout(at.description(), at.isKey()));
      at.next(tables.get(track));
      if (sample.size() > tracks.get(track).descriptions().blankBytes()
          && shown >= played(track).from()) {
        return sample;
      }
    }
    return null;
  }

  /** The track whose next sample is decoded first; -1 if none is left. */
  private int due() {
    int due = -1;
    for (int track = 0; track < next.length; track++) {
      if (!next[track].hasEnded()
          && next[track].number() < played(track).until()
          && (due < 0 || samples(track).decoded(next[track]) < samples(due).decoded(next[due]))) {
        due = track;
      }
    }
    return due;
  }

  private PlayedSamples played(int track) {
    return tracks.get(track).played();
  }

  private SampleIndex samples(int track) {
    return tracks.get(track).samples();
  }
}
