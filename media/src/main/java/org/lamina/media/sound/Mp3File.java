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
import org.lamina.media.movie.MovieTrack;
import org.lamina.media.movie.SampleScanner;
import org.lamina.media.movie.ScannedFile;
import org.lamina.media.movie.SeekIndex;
import org.lamina.media.movie.SeekPoint;
import org.lamina.media.movie.SoundFormats;
import org.lamina.media.movie.StoredSample;
import org.lamina.media.sdp.TrackLabel;

/**
 * An MP3 file. At a constant bit rate, a frame's time follows from its offset. At a variable one,
 * the file's own table is too coarse to place frames, so they are all counted once.
 */
public final class Mp3File {
  private static final int ID3_HEADER = 10;
  private static final int MAX_TAGS = 8;

  /** Writers pad a tag by more than they state. */
  private static final int MAX_PADDING = 256 << 10;

  private static final int PROBES = 8;
  private static final int PROBE_BYTES = 8 << 10;
  private static final int INDEX_STEP = 256;

  /** Seven hours at the highest bit rate. */
  private static final long MAX_COUNTED = 1L << 30;

  /** An encoder's name for its table stands within so many bytes of a first, empty frame. */
  private static final int TABLE_NAME = 44;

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

  public static ScannedFile read(MediaFile file) throws IOException {
    var window = new FileWindow(file, file.size(), PROBE_BYTES);
    long found = firstFrame(window);
    MpegAudioHeader opening = Mp3Scanner.proven(window, found).orElseThrow();
    String name =
        ISO_8859_1.decode(window.bytes(found, Math.min(TABLE_NAME, opening.length()))).toString();
    boolean variable = name.contains("Xing") || name.contains("VBRI");
    long start = variable || name.contains("Info") ? found + opening.length() : found;
    MpegAudioHeader first =
        Mp3Scanner.proven(window, start).orElseThrow(UnplayableFile::halfCopied);
    boolean constant =
        !variable && isConstant(file, new Mp3Scanner(window, start, first, true), start);
    SampleScanner.Factory scanners =
        opened ->
            new Mp3Scanner(
                new FileWindow(opened, opened.size(), FileWindow.PAGE), start, first, constant);
    var zero = new SeekPoint(start, 0);
    if (!constant && file.size() > MAX_COUNTED) {
      throw UnplayableFile.untilRemuxed("it has a variable bit rate, and more than 1 GiB");
    }
    return new ScannedFile(
        List.of(new MovieTrack(SoundFormats.MPEG_AUDIO, TrackLabel.NONE)),
        List.of(),
        scanners,
        new SeekIndex(constant ? List.of(zero) : counted(scanners.open(file), zero), true),
        file.size(),
        false,
        false);
  }

  /** A tag states its size in four times seven bits. */
  private static long firstFrame(FileWindow file) throws IOException {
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

  private static List<SeekPoint> counted(SampleScanner scanner, SeekPoint start)
      throws IOException {
    List<SeekPoint> points = new ArrayList<>(List.of(start));
    List<StoredSample> frames = new ArrayList<>();
    scanner.moveTo(start);
    while (scanner.scan(frames)) {
      if (frames.size() == INDEX_STEP) {
        StoredSample last = frames.get(INDEX_STEP - 1);
        points.add(new SeekPoint(last.offset(), last.shown()));
        frames.clear();
      }
    }
    return points;
  }
}
