package org.lamina.media.sound;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.lamina.media.codec.MpegAudioHeader;
import org.lamina.media.file.FileWindow;
import org.lamina.media.file.MediaFile;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.movie.Container;
import org.lamina.media.movie.MovieTrack;
import org.lamina.media.movie.SampleScanner;
import org.lamina.media.movie.ScannedFile;
import org.lamina.media.movie.SeekIndex;
import org.lamina.media.movie.SeekPoint;
import org.lamina.media.movie.SoundFormats;
import org.lamina.media.sdp.TrackLabel;

/** An MP3 file. At a constant bit rate, a frame's time follows from its offset. */
public final class Mp3File {
  private static final List<MovieTrack> TRACKS =
      List.of(new MovieTrack(SoundFormats.MPEG_AUDIO, TrackLabel.NONE));

  private static final int ID3_HEADER = 10;
  private static final int MAX_TAGS = 8;

  /** Writers pad a tag by more than they state. */
  private static final int MAX_PADDING = 256 << 10;

  private static final int PROBES = 8;
  private static final int PROBE_BYTES = 8 << 10;

  /** An encoder's name for its table stands within so many bytes of a first, empty frame. */
  private static final int TABLE_NAME = 44;

  /** The name, and the counts that follow it, end within so many bytes. */
  private static final int TABLE_COUNTS = TABLE_NAME + 18;

  /** No frame is shorter. */
  private static final int MIN_FRAME = 24;

  /** What an encoder states in a first frame. The bytes include that frame. */
  private record Counts(long frames, long bytes) {
    /** Zeros for what is not stated. */
    static Counts of(ByteBuffer frame, String head) {
      ByteBuffer fields = ByteBuffer.allocate(TABLE_COUNTS).put(frame);
      int xing = head.indexOf("Xing");
      int vbri = head.indexOf("VBRI");
      if (xing >= 0 && (fields.getInt(xing + 4) & 3) == 3) {
        return new Counts(
            fields.getInt(xing + 8), Integer.toUnsignedLong(fields.getInt(xing + 12)));
      }
      return vbri < 0
          ? new Counts(0, 0)
          : new Counts(fields.getInt(vbri + 14), Integer.toUnsignedLong(fields.getInt(vbri + 10)));
    }
  }

  private Mp3File() {}

  /** By a file's first bytes. */
  public static boolean recognizes(ByteBuffer head) {
    int length =
        head.limit() < Integer.BYTES
            ? 0
            : MpegAudioHeader.parse(head.getInt(0)).map(MpegAudioHeader::length).orElse(0);
    return FileWindow.has(head, 0, "ID3")
        || (length > 0 && MpegAudioHeader.at(FileWindow.array(head), length).isPresent());
  }

  public static Container read(MediaFile file) throws IOException {
    var window = new FileWindow(file, file.size(), PROBE_BYTES);
    long found = firstFrame(window);
    MpegAudioHeader opening = Mp3Scanner.proven(window, found).orElseThrow();
    String name =
        ISO_8859_1.decode(window.bytes(found, Math.min(TABLE_NAME, opening.length()))).toString();
    boolean variable = name.contains("Xing") || name.contains("VBRI");
    long start = variable || name.contains("Info") ? found + opening.length() : found;
    MpegAudioHeader first =
        Mp3Scanner.proven(window, start).orElseThrow(UnplayableFile::halfCopied);
    var scanner = new Mp3Scanner(window, start, first);
    if (!variable && isConstant(file, scanner, start)) {
      return new ScannedFile(
              TRACKS,
              List.of(),
              opened ->
                  new Mp3Scanner(
                      new FileWindow(opened, opened.size(), FileWindow.PAGE), start, first),
              new SeekIndex(List.of(new SeekPoint(start, 0)), false),
              file.size(),
              false,
              false)
          .open(file);
    }
    CountedSound.requireCountable(file);
    var frames =
        new CountedSound.Frames(
            SoundFormats.MPEG_AUDIO,
            first.micros(),
            opened -> new Mp3Scanner(opened, start, first));
    Counts counts = Counts.of(window.bytes(found, TABLE_COUNTS), name);
    boolean cutShort = found + counts.bytes > file.size();
    if (!cutShort
        && counts.frames > 0
        && counts.frames <= counts.bytes / MIN_FRAME
        && isEnd(scanner, found + counts.bytes)) {
      return CountedSound.stated(start, frames, counts.frames);
    }
    ScannedFile.requireAtRest(file);
    return CountedSound.read(
        file, start, frames, cutShort ? List.of(SampleScanner.CUT_SHORT) : List.of());
  }

  /**
   * Whether only tags follow an offset, and not the frames of a file that was joined to this one.
   */
  private static boolean isEnd(Mp3Scanner scanner, long offset) throws IOException {
    scanner.moveTo(new SeekPoint(offset, 0));
    return !scanner.scan(new ArrayList<>());
  }

  /** A tag states its size in four times seven bits. */
  static long afterTags(FileWindow file) throws IOException {
    long at = 0;
    for (int tags = 0; tags < MAX_TAGS; tags++) {
      ByteBuffer tag = file.bytes(at, ID3_HEADER);
      if (tag.limit() == ID3_HEADER && FileWindow.has(tag, 0, "ID3")) {
        at +=
            ID3_HEADER
                + IntStream.range(6, ID3_HEADER)
                    .reduce(0, (size, i) -> size << 7 | (tag.get(i) & 0x7f));
      }
    }
    return at;
  }

  private static long firstFrame(FileWindow file) throws IOException {
    long at = afterTags(file);
    for (long limit = Math.min(file.end(), at + MAX_PADDING); at < limit; at++) {
      if (Mp3Scanner.proven(file, at).isPresent()) {
        return at;
      }
    }
    throw new UnplayableFile("it has a tag of MP3, but no such frames");
  }

  /** Whether frames across the file lie where that bit rate puts them. */
  private static boolean isConstant(MediaFile file, Mp3Scanner scanner, long start)
      throws IOException {
    long length = file.size() - start;
    List<MediaFile.Range> probes =
        LongStream.rangeClosed(1, PROBES)
            .map(i -> start + Math.max(0, length * i / PROBES - 2L * PROBE_BYTES))
            .mapToObj(at -> new MediaFile.Range(at, Math.min(2L * PROBE_BYTES, file.size() - at)))
            .toList();
    file.willRead(probes);
    for (MediaFile.Range probe : probes) {
      SeekPoint point = scanner.find(probe.offset(), probe.offset() + PROBE_BYTES / 4);
      if (point == null
          || Math.abs(Math.IEEEremainder((double) (point.offset() - start), scanner.frameBytes()))
              > 2) {
        return false;
      }
    }
    return true;
  }
}
