package org.lamina.media.sound;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.media.codec.AdtsHeader;
import org.lamina.media.file.FileWindow;
import org.lamina.media.file.MediaFile;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.movie.Container;
import org.lamina.media.movie.SampleScanner;
import org.lamina.media.movie.ScannedFile;
import org.lamina.media.movie.SeekPoint;
import org.lamina.media.movie.SoundFormats;
import org.lamina.media.movie.StoredSample;
import org.lamina.media.movie.TrackFormat;

/** A file of bare AAC frames, each behind its header. They have no times, so it counts them. */
public final class AacFile implements SampleScanner {
  private static final int PAGE = 8 << 10;

  private final FileWindow file;
  private final AdtsHeader first;
  private final TrackFormat format;
  private long position;
  private long number;
  private boolean inStep;
  private boolean changed;
  private boolean cutShort;

  private AacFile(FileWindow file, AdtsHeader first, TrackFormat format) {
    this.file = file;
    this.first = first;
    this.format = format;
  }

  /** By a file's first bytes, and those after its tags. */
  public static boolean recognizes(MediaFile file, ByteBuffer head) throws IOException {
    var window = new FileWindow(file, file.size(), PAGE);
    return (FileWindow.has(head, 0, "ID3") || AdtsHeader.at(head, 0).isPresent())
        && proven(window, Mp3File.afterTags(window)).isPresent();
  }

  public static Container read(MediaFile file) throws IOException {
    var window = new FileWindow(file, file.size(), PAGE);
    long start = Mp3File.afterTags(window);
    AdtsHeader first = proven(window, start).orElseThrow(UnplayableFile::damagedFrame);
    TrackFormat format =
        SoundFormats.adts(first.configuration())
            .orElseThrow(
                () -> UnplayableFile.untilRemuxed("its headers do not state its channels"));
    CountedSound.requireCountable(file);
    ScannedFile.requireAtRest(file);
    return CountedSound.read(
        file,
        start,
        new CountedSound.Frames(
            format, first.micros(), opened -> new AacFile(opened, first, format)),
        List.of());
  }

  /** The header of a frame that another like it follows, or the file's end. */
  private static Optional<AdtsHeader> proven(FileWindow file, long offset) throws IOException {
    AdtsHeader header = at(file, offset).orElse(null);
    if (header == null) {
      return Optional.empty();
    }
    ByteBuffer bytes = file.bytes(offset, header.length() + AdtsHeader.MIN_SIZE);
    return bytes.limit() == header.length()
        ? Optional.of(header)
        : AdtsHeader.at(bytes, header.length())
            .filter(next -> next.configuration() == header.configuration())
            .map(next -> header);
  }

  private static Optional<AdtsHeader> at(FileWindow file, long offset) throws IOException {
    return AdtsHeader.at(file.bytes(offset, AdtsHeader.MIN_SIZE), 0);
  }

  @Override
  public void moveTo(SeekPoint point) {
    position = point.offset();
    number = Math.round((double) point.time() / first.micros());
    inStep = true;
  }

  /** Tags between the frames are passed over. */
  @Override
  public boolean scan(List<StoredSample> found) throws IOException {
    for (; position < file.end(); position++) {
      AdtsHeader header = (inStep ? at(file, position) : proven(file, position)).orElse(null);
      inStep = header != null && position + header.length() <= file.end();
      cutShort |= header != null && !inStep;
      if (header != null && inStep) {
        if (header.configuration() == first.configuration()) {
          long time = micros(number++);
          found.add(
              new StoredSample(
                  0,
                  time,
                  time,
                  micros(number) - time,
                  true,
                  position + header.size(),
                  header.length() - header.size(),
                  format.layout()));
        } else {
          changed = true;
        }
        position += header.length();
        return true;
      }
    }
    return false;
  }

  /** No place tells its time. */
  @Override
  public @Nullable SeekPoint find(long offset, long limit) {
    return null;
  }

  @Override
  public List<String> notes() {
    List<String> notes = new ArrayList<>(cutShort ? List.of(CUT_SHORT) : List.of());
    if (changed) {
      notes.add("The sound changes its rate or channels midway. Those parts are left out.");
    }
    return notes;
  }

  private long micros(long frames) {
    return Math.round((double) frames * first.micros());
  }
}
