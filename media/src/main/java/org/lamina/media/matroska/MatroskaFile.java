package org.lamina.media.matroska;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.lamina.media.file.FileWindow;
import org.lamina.media.file.MediaFile;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.movie.LongCue;
import org.lamina.media.movie.ScannedFile;
import org.lamina.media.movie.SeekIndex;
import org.lamina.media.movie.SeekPoint;
import org.lamina.media.movie.StoredSample;
import org.lamina.media.movie.TrackChoice;
import org.lamina.media.movie.VideoFormats;
import org.lamina.media.sdp.Sdp;

/** Reads what a Matroska file has before its first cluster, and its cues. */
public final class MatroskaFile {

  private static final int SEEK_HEAD = 0x114d9b74;
  private static final int SEEK = 0x4dbb;
  private static final int SEEK_ID = 0x53ab;
  private static final int SEEK_POSITION = 0x53ac;
  private static final int INFO = 0x1549a966;
  private static final int TIMESTAMP_SCALE = 0x2ad7b1;
  private static final int TRACKS = 0x1654ae6b;
  private static final int CUES = 0x1c53bb6b;
  private static final int CUE_POINT = 0xbb;
  private static final int CUE_TIME = 0xb3;
  private static final int CUE_POSITIONS = 0xb7;
  private static final int CUE_TRACK = 0xf7;
  private static final int CUE_CLUSTER = 0xf1;
  private static final int CUE_DURATION = 0xb2;

  /** About ten seconds of blocks of sound. */
  private static final int MAX_SEARCHED = 500;

  /** Cues for a month take less. */
  private static final int MAX_MASTER = 32 << 20;

  private static final int MAX_BEFORE_CLUSTERS = 1000;

  /** A block of PCM may be silence. */
  private static final int USUAL_ZEROS = 16 << 10;

  private final FileWindow file;
  private final Element segment;

  /** The offsets of the top-level elements, by id. */
  private final Map<Integer, Long> places = new HashMap<>();

  private int searches;

  private MatroskaFile(FileWindow file, Element segment) {
    this.file = file;
    this.segment = segment;
  }

  /** By a file's first bytes. */
  public static boolean recognizes(ByteBuffer head) {
    return head.limit() >= Integer.BYTES && head.getInt(0) == Element.EBML;
  }

  public static ScannedFile read(MediaFile file) throws IOException {
    var window = new FileWindow(file, file.size(), FileWindow.PAGE);
    Element header = Element.at(window, 0);
    Element segment =
        header == null || !header.endsBy(file.size()) ? null : Element.at(window, header.end());
    if (segment == null || segment.id() != Element.SEGMENT) {
      throw segment == null ? UnplayableFile.halfCopied() : UnplayableFile.damaged();
    }
    return new MatroskaFile(window, segment).describe(file);
  }

  private ScannedFile describe(MediaFile whole) throws IOException {
    long clusters = findClusters();
    TrackChoice<MatroskaTrack> choice =
        MatroskaTrack.choose(master(TRACKS), number -> firstPictures(clusters, number));
    List<TrackChoice.Chosen<MatroskaTrack>> chosen = choice.chosen();
    List<MatroskaTrack> tracks = chosen.stream().map(TrackChoice.Chosen::source).toList();
    double tick = Math.max(1, master(INFO).number(TIMESTAMP_SCALE, 1_000_000)) / 1e3;
    Master cues = master(CUES);
    boolean sized = segment.size() > 0 && segment.endsBy(whole.size());
    boolean finished = sized && cues.content().hasRemaining();
    long end =
        Math.min(
            sized ? segment.end() : Long.MAX_VALUE,
            finished ? whole.size() : FileWindow.contentEnd(whole, USUAL_ZEROS));
    if (sized && recognizes(file.bytes(segment.end(), Integer.BYTES))) {
      choice.note("Another file has been appended to this one, and is not played.");
    }
    boolean lacksEnd = segment.size() > 0 && !sized;
    var probe =
        new ClusterScanner(
            new FileWindow(whole, end, FileWindow.PAGE),
            tracks,
            tick,
            new SoundGrid(tick, Map.of()),
            lacksEnd);
    SeekPoint first = probe.find(clusters, end);
    if (first == null) {
      throw UnplayableFile.halfCopied();
    }
    SoundGrid grid = SoundGrid.of(probe, first, tick);
    List<SeekPoint> points = new ArrayList<>(List.of(first));
    points(cues, tracks.get(0).number(), tick)
        .filter(point -> point.offset() < end)
        .forEach(points::add);
    return new ScannedFile(
        chosen.stream().map(TrackChoice.Chosen::track).toList(),
        choice.notes(),
        opened ->
            new ClusterScanner(
                new FileWindow(opened, end, FileWindow.PAGE), tracks, tick, grid, lacksEnd),
        new SeekIndex(points, longCues(cues, tracks, tick)),
        end,
        finished,
        false);
  }

  private List<byte[]> firstPictures(long clusters, long number) throws IOException {
    // Any format of video serves to find the blocks.
    var track = new MatroskaTrack(number, VideoFormats.VP9, 0, 0);
    var scanner = new ClusterScanner(file, List.of(track), 1, new SoundGrid(1, Map.of()), false);
    scanner.moveTo(new SeekPoint(clusters, 0));
    List<StoredSample> found = new ArrayList<>();
    boolean more = ++searches <= Sdp.MAX_TRACKS;
    for (int seen = 0; more && seen < MAX_SEARCHED && found.size() < 2; seen++) {
      more = scanner.scan(found);
    }
    List<byte[]> pictures = new ArrayList<>();
    for (StoredSample sample : found.subList(0, Math.min(2, found.size()))) {
      pictures.add(FileWindow.array(file.bytes(sample.offset(), sample.size())));
    }
    return pictures;
  }

  private List<LongCue> longCues(Master cues, List<MatroskaTrack> tracks, double tick) {
    List<Long> texts =
        tracks.stream()
            .filter(track -> track.format().isText())
            .map(MatroskaTrack::number)
            .toList();
    List<LongCue> listed = new ArrayList<>();
    for (Master cue : texts.isEmpty() ? List.<Master>of() : cues.masters(CUE_POINT).toList()) {
      long start = Math.round((double) cue.number(CUE_TIME, 0) * tick);
      for (Master place : cue.masters(CUE_POSITIONS).limit(Sdp.MAX_TRACKS).toList()) {
        long lasts = Math.round((double) place.number(CUE_DURATION, 0) * tick);
        if (lasts > LongCue.USUAL_REACH && texts.contains(place.number(CUE_TRACK, 0))) {
          listed.add(
              new LongCue(
                  new SeekPoint(segment.body() + place.number(CUE_CLUSTER, 0), start),
                  start + lasts));
        }
      }
    }
    return listed;
  }

  /** Notes where the other top-level elements are, on the way or by a seek head. */
  private long findClusters() throws IOException {
    long at = segment.body();
    for (int seen = 0; seen < MAX_BEFORE_CLUSTERS; seen++) {
      Element next = Element.at(file, at);
      if (next != null && next.id() == Element.CLUSTER) {
        // An editor that has no room in the first seek head makes it point to a second.
        readSeekHead();
        readSeekHead();
        return at;
      }
      if (next == null || !next.endsBy(file.end())) {
        throw UnplayableFile.halfCopied();
      }
      places.putIfAbsent(next.id(), at);
      at = next.end();
    }
    throw UnplayableFile.damaged();
  }

  private void readSeekHead() throws IOException {
    Master head = master(SEEK_HEAD);
    places.remove(SEEK_HEAD);
    head.masters(SEEK)
        .limit(MAX_BEFORE_CLUSTERS)
        .forEach(
            seek ->
                places.putIfAbsent(
                    (int) seek.number(SEEK_ID, 0), segment.body() + seek.number(SEEK_POSITION, 0)));
  }

  /** Empty if it is missing, cut short or too long. */
  private Master master(int id) throws IOException {
    Element element = Element.at(file, places.getOrDefault(id, -1L));
    boolean whole =
        element != null
            && element.id() == id
            && element.endsBy(file.end())
            && element.size() <= MAX_MASTER;
    return new Master(
        element != null && whole
            ? file.bytes(element.body(), (int) element.size())
            : ByteBuffer.allocate(0));
  }

  private Stream<SeekPoint> points(Master cues, long track, double tick) {
    return cues.masters(CUE_POINT)
        .flatMap(
            cue ->
                cue.masters(CUE_POSITIONS)
                    .limit(Sdp.MAX_TRACKS)
                    .filter(place -> place.number(CUE_TRACK, 0) == track)
                    .map(
                        place ->
                            new SeekPoint(
                                segment.body() + place.number(CUE_CLUSTER, 0),
                                Math.round((double) cue.number(CUE_TIME, 0) * tick))));
  }
}
