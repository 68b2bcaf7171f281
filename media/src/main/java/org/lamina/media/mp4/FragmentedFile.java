package org.lamina.media.mp4;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lamina.media.file.FileWindow;
import org.lamina.media.file.MediaFile;
import org.lamina.media.movie.MovieTrack;
import org.lamina.media.movie.SampleScanner;
import org.lamina.media.movie.ScannedFile;
import org.lamina.media.movie.SeekIndex;
import org.lamina.media.movie.SeekPoint;
import org.lamina.media.movie.TrackChoice;
import org.lamina.media.movie.TrackFormat;

/** Reads the header and the index of a file whose samples are listed in fragments. */
final class FragmentedFile {
  private static final int MAX_INDEX = 32 << 20;

  /** A fragment's last samples may be silence. */
  private static final int USUAL_ZEROS = 16 << 10;

  private static final int MFRO = 16;
  private static final int MAX_BEFORE_FRAGMENTS = 32;

  private FragmentedFile() {}

  static ScannedFile read(MediaFile file, MovieBox moov) throws IOException {
    List<ByteBuffer> defaults = moov.fragmentDefaults();
    TrackChoice<FragmentTrack> choice = TrackOffers.of(moov.tracks(), FragmentedFile::offer);
    List<TrackChoice.Chosen<FragmentTrack>> chosen = choice.chosen();
    List<FragmentTrack> tracks = chosen.stream().map(TrackChoice.Chosen::source).toList();
    Map<Integer, FragmentTrack.Defaults> byId = new HashMap<>();
    defaults.stream()
        .filter(trex -> trex.limit() >= 24)
        .forEach(trex -> byId.put(trex.getInt(4), defaults(trex)));
    long end = FileWindow.contentEnd(file, USUAL_ZEROS);
    Box header = moov.box();
    SampleScanner.Factory scanners =
        opened -> new FragmentScanner(opened, end, header.start(), tracks, byId);
    SeekPoint first =
        tracks.get(0).tables().isEmpty() ? scanners.open(file).find(header.end(), end) : null;
    List<SeekPoint> points =
        new ArrayList<>(List.of(new SeekPoint(header.start(), first == null ? 0 : first.time())));
    List<SeekPoint> listed = indexed(file, header, tracks.get(0));
    listed.stream().filter(point -> point.offset() < end).forEach(points::add);
    boolean finished = !listed.isEmpty() && listed.get(listed.size() - 1).offset() < end;
    return new ScannedFile(
        chosen.stream().map(TrackChoice.Chosen::track).toList(),
        choice.notes(),
        scanners,
        new SeekIndex(points, true),
        end,
        finished,
        true);
  }

  private static void offer(
      TrackBox track, TrackFormat.Kind kind, TrackChoice<FragmentTrack> choice) throws IOException {
    SampleDescriptions descriptions =
        SampleDescriptions.of(track, kind, SampleEntry.all(track), choice).orElse(null);
    if (descriptions != null) {
      SampleTables tables = SampleTables.of(track).with(descriptions.first());
      choice.add(
          new MovieTrack(descriptions.first(), TrackLabels.of(track, kind)),
          new FragmentTrack(
              track.id(), descriptions, track.timescale(), track.edit().start(), tables));
    }
  }

  private static FragmentTrack.Defaults defaults(ByteBuffer trex) {
    return new FragmentTrack.Defaults(
        trex.getInt(8), trex.getInt(12), trex.getInt(16), trex.getInt(20));
  }

  /** Empty if there is no index, or a damaged one: the fragments are then searched. */
  private static List<SeekPoint> indexed(MediaFile file, Box moov, FragmentTrack lead)
      throws IOException {
    try {
      List<SeekPoint> points = segmentIndex(file, moov, lead);
      return points.size() > 1 ? points : randomAccessIndex(file, lead);
    } catch (BufferUnderflowException
        | IndexOutOfBoundsException
        | IllegalArgumentException damaged) {
      return List.of();
    }
  }

  /** From a {@code sidx} before the first fragment (8.16.3). */
  private static List<SeekPoint> segmentIndex(MediaFile file, Box moov, FragmentTrack lead)
      throws IOException {
    var boxes = new Boxes(file);
    Box box = boxes.at(moov.end(), file.size());
    for (int seen = 0; box != null && !box.is("moof") && seen < MAX_BEFORE_FRAGMENTS; seen++) {
      if (box.is("sidx")
          && box.length() <= MAX_INDEX
          && boxes.head(box, 8).getInt(4) == lead.id()) {
        return references(boxes.head(box, (int) box.length()), box.end(), lead);
      }
      box = boxes.at(box.end(), file.size());
    }
    return List.of();
  }

  private static List<SeekPoint> references(ByteBuffer sidx, long after, FragmentTrack lead) {
    boolean wide = sidx.get(0) == 1;
    double ticksInUnit =
        lead.scale() / (double) Math.max(1, Integer.toUnsignedLong(sidx.position(8).getInt()));
    long time = HeldBox.number(sidx, wide);
    long offset = after + HeldBox.number(sidx, wide);
    List<SeekPoint> points = new ArrayList<>();
    for (int left = sidx.getInt() & 0xffff; left > 0; left--) {
      points.add(new SeekPoint(offset, lead.placed(Math.round((double) time * ticksInUnit))));
      offset += sidx.getInt() & Integer.MAX_VALUE;
      time += Integer.toUnsignedLong(sidx.getInt());
      sidx.getInt();
    }
    return points;
  }

  /** From the {@code mfra} whose size stands in the file's last bytes (8.8.9 to 8.8.11). */
  private static List<SeekPoint> randomAccessIndex(MediaFile file, FragmentTrack lead)
      throws IOException {
    ByteBuffer last = file.read(file.size() - MFRO, MFRO);
    int size = last.getInt(12);
    List<SeekPoint> points = new ArrayList<>();
    if (!FileWindow.has(last, 4, "mfro")
        || size < MFRO
        || size > Math.min(MAX_INDEX, file.size())) {
      return points;
    }
    for (ByteBuffer tfra :
        HeldBox.all(file.read(file.size() - size + Boxes.HEADER, size - Boxes.HEADER), "tfra")) {
      boolean wide = tfra.get(0) == 1;
      int lengths = tfra.position(8).getInt();
      int numbers = 3 + ((lengths >> 4) & 3) + ((lengths >> 2) & 3) + (lengths & 3);
      for (int left = tfra.getInt(4) == lead.id() ? tfra.getInt() : 0; left > 0; left--) {
        long time = HeldBox.number(tfra, wide);
        points.add(new SeekPoint(HeldBox.number(tfra, wide), lead.placed(time)));
        tfra.position(tfra.position() + numbers);
      }
    }
    return points;
  }
}
