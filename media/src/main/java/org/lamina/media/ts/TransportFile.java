package org.lamina.media.ts;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.FileWindow;
import org.lamina.media.file.MediaFile;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.movie.MovieTrack;
import org.lamina.media.movie.ScannedFile;
import org.lamina.media.movie.SeekIndex;
import org.lamina.media.movie.SeekPoint;
import org.lamina.media.movie.TrackChoice;
import org.lamina.media.movie.TrackFormat;

/** Finds a transport stream's program, and the formats of its streams in their first packets. */
public final class TransportFile {
  /** Cameras and discs put four bytes of time before each packet. */
  private static final List<Integer> STRIDES = List.of(TsPacket.SIZE, TsPacket.SIZE + 4);

  /** A recording may begin in the midst of a GOP. This is ten seconds at 50 Mbit/s. */
  private static final long MAX_SEARCH = 64 << 20;

  /** At a web server, the other streams have so long to follow the first, at 90 kHz. */
  private static final long MAX_WAIT = 5 * 90_000;

  /** So much of the end is searched for sound that starts late. */
  private static final long TAIL = 1 << 20;

  private static final int USUAL_ZEROS = 4096;

  private static final Map<Integer, String> OTHER_VIDEO =
      Map.of(0x01, "MPEG-1", 0x02, "MPEG-2", 0x33, "H.266", 0xea, "VC-1");
  private static final Map<Integer, String> OTHER_SOUND =
      Map.of(
          0x11,
          "AAC in LATM",
          0x80,
          "Blu-ray PCM",
          0x81,
          "AC-3",
          0x82,
          "DTS",
          0x83,
          "TrueHD",
          0x84,
          "E-AC-3",
          0x85,
          "DTS",
          0x86,
          "DTS",
          0x87,
          "E-AC-3");

  /** Private streams are told by the tags of their descriptors (ETSI EN 300 468). */
  private static final Map<Integer, String> PRIVATE_SOUND =
      Map.of(0x6a, "AC-3", 0x7a, "E-AC-3", 0x7b, "DTS");

  private static final Map<Integer, String> PRIVATE_TEXT = Map.of(0x56, "teletext", 0x59, "DVB");
  private static final int BLU_RAY_TEXT = 0x90;
  private static final int SPLICES = 0x86;

  private TransportFile() {}

  /** By a file's first bytes. */
  public static boolean recognizes(ByteBuffer head) {
    return stride(head).isPresent();
  }

  public static ScannedFile read(MediaFile file, ByteBuffer head) throws IOException {
    int stride = stride(head).orElseThrow();
    long end = FileWindow.contentEnd(file, USUAL_ZEROS);
    var packets = new PacketReader(new FileWindow(file, end, FileWindow.PAGE), stride);
    var choice = new TrackChoice<TsTrack>();
    Program program = program(packets, choice);
    offer(program, formats(packets, program, end, file.isRemote()), stride, choice);
    List<TrackChoice.Chosen<TsTrack>> chosen = choice.chosen();
    List<TsTrack> tracks = chosen.stream().map(TrackChoice.Chosen::source).toList();
    List<MediaFile.Range> probes = ClockSurvey.probes(file, end);
    TrackPids pids = ProgramSurvey.of(file, end, stride, program, tracks, probes);
    TsClock clock = ClockSurvey.of(file, end, stride, pids, probes);
    // At a web server, each probe of the sound would hold up the first picture by a round trip.
    boolean changes =
        pids.lacksATrack()
            || (!file.isRemote()
                && SoundSurvey.findsChange(
                    file,
                    end,
                    stride,
                    pids,
                    clock.points().stream().map(SeekPoint::offset).toList()));
    if (changes) {
      choice.note(SoundFrames.CHANGES);
    }
    if (pids.hasOthers()) {
      choice.note("A later part of the file has streams that its start lacks. They are left out.");
    }
    return new ScannedFile(
        chosen.stream().map(TrackChoice.Chosen::track).toList(),
        choice.notes(),
        opened ->
            new TsScanner(
                new FileWindow(opened, end, FileWindow.PAGE), stride, pids, clock, changes),
        new SeekIndex(clock.points(), false),
        end,
        false,
        false);
  }

  private static Optional<Integer> stride(ByteBuffer head) {
    return STRIDES.stream()
        .filter(
            stride ->
                IntStream.range(0, Math.min(stride, head.limit() - 3 * stride))
                    .anyMatch(at -> PacketReader.isInStep(head, at, stride)))
        .findFirst();
  }

  /**
   * The first whose map comes. A recording of one channel still lists the others of its multiplex.
   */
  private static Program program(PacketReader packets, TrackChoice<TsTrack> choice)
      throws IOException {
    var tables = new ProgramTables();
    for (TsPacket packet; (packet = packets.next(MAX_SEARCH)) != null; ) {
      List<Program> programs = tables.add(packet);
      if (!programs.isEmpty()) {
        if (tables.count() > 1) {
          choice.note(
              "The file lists "
                  + tables.count()
                  + " programs. Only the first that it holds is played.");
        }
        return programs.get(0);
      }
    }
    throw new UnplayableFile("it has no program map in its first " + (MAX_SEARCH >> 20) + " MiB");
  }

  /** By PID, the streams whose packets tell their format near the file's start, or else its end. */
  private static Map<Integer, TsTrack> formats(
      PacketReader packets, Program program, long end, boolean remote) throws IOException {
    Map<Integer, Program.Stream> lacking = new HashMap<>();
    program.streams().stream()
        .filter(stream -> StreamCodec.of(stream) != null)
        .forEach(stream -> lacking.putIfAbsent(stream.pid(), stream));
    Map<Integer, TsTrack> known = new HashMap<>();
    packets.moveTo(0);
    search(packets, MAX_SEARCH, remote ? MAX_WAIT : Long.MAX_VALUE, lacking, known);
    lacking.values().removeIf(stream -> requireNonNull(StreamCodec.of(stream)).isVideo());
    packets.moveTo(Math.max(0, end - TAIL));
    search(packets, end, Long.MAX_VALUE, lacking, known);
    return known;
  }

  private static void search(
      PacketReader packets,
      long limit,
      long wait,
      Map<Integer, Program.Stream> lacking,
      Map<Integer, TsTrack> known)
      throws IOException {
    Map<Integer, Pes.Assembler> assemblers = new HashMap<>();
    Map<Integer, Long> since = new HashMap<>();
    for (TsPacket packet; !lacking.isEmpty() && (packet = packets.next(limit)) != null; ) {
      PesHeader header = known.containsKey(packet.pid()) ? PesHeader.of(packet) : null;
      boolean needsVideo =
          lacking.values().stream()
              .map(StreamCodec::of)
              .anyMatch(codec -> codec != null && codec.isVideo());
      if (header != null
          && header.isTimed()
          && !needsVideo
          && PesHeader.between(
                  since.computeIfAbsent(packet.pid(), pid -> header.decoded()), header.decoded())
              > wait) {
        break;
      }
      if (lacking.containsKey(packet.pid())) {
        learn(
            assemblers
                .computeIfAbsent(packet.pid(), pid -> new Pes.Assembler())
                .add(packet, packets.offset()),
            lacking,
            known);
      }
    }
    assemblers.values().forEach(assembler -> learn(assembler.take(), lacking, known));
  }

  private static void learn(
      @Nullable Pes pes, Map<Integer, Program.Stream> lacking, Map<Integer, TsTrack> known) {
    Program.Stream stream = pes == null ? null : lacking.get(pes.pid());
    StreamCodec codec = stream == null ? null : StreamCodec.of(stream);
    if (pes != null && stream != null && codec != null) {
      byte[] payload = pes.payload().array();
      int configuration =
          codec.isVideo()
              ? 0
              : codec.first(payload).map(StreamCodec.Framing::configuration).orElse(0);
      codec
          .format(stream, payload)
          .ifPresent(
              format -> known.put(stream.pid(), new TsTrack(stream, codec, format, configuration)));
      lacking.keySet().removeAll(known.keySet());
    }
  }

  private static void offer(
      Program program, Map<Integer, TsTrack> known, int stride, TrackChoice<TsTrack> choice) {
    for (Program.Stream stream : program.streams()) {
      TsTrack track = known.remove(stream.pid());
      StreamCodec codec = StreamCodec.of(stream);
      if (track != null) {
        choice.add(new MovieTrack(track.format(), stream.label()), track);
      } else if (codec != null) {
        choice.refuse(
            codec.isVideo() ? TrackFormat.Kind.VIDEO : TrackFormat.Kind.AUDIO,
            stream.label(),
            new UnplayableFile("a stream is empty, scrambled or in a form that is not read"));
      } else if (stream.type() != SPLICES || stride != TsPacket.SIZE) {
        name(stream, choice);
      }
    }
  }

  /** Whether it is pictures or sound, in any format. */
  static boolean isMedia(Program.Stream stream) {
    return StreamCodec.of(stream) != null
        || OTHER_VIDEO.containsKey(stream.type())
        || (OTHER_SOUND.containsKey(stream.type()) && stream.type() != SPLICES)
        || byDescriptor(stream, PRIVATE_SOUND).isPresent();
  }

  /** Streams of data are passed over. */
  private static void name(Program.Stream stream, TrackChoice<TsTrack> choice) {
    Optional.ofNullable(OTHER_VIDEO.get(stream.type()))
        .ifPresent(name -> choice.unknown(TrackFormat.Kind.VIDEO, stream.label(), name));
    Optional.ofNullable(OTHER_SOUND.get(stream.type()))
        .or(() -> byDescriptor(stream, PRIVATE_SOUND))
        .ifPresent(name -> choice.unknown(TrackFormat.Kind.AUDIO, stream.label(), name));
    byDescriptor(stream, PRIVATE_TEXT)
        .ifPresent(name -> choice.unknown(TrackFormat.Kind.TEXT, stream.label(), name));
    if (stream.type() >= BLU_RAY_TEXT && stream.type() <= BLU_RAY_TEXT + 2) {
      choice.note(
          "A stream of the private type "
              + stream.type()
              + " is left out. It may be sound or subtitles.");
    }
  }

  private static Optional<String> byDescriptor(Program.Stream stream, Map<Integer, String> names) {
    return stream.descriptors().keySet().stream()
        .sorted()
        .map(names::get)
        .filter(Objects::nonNull)
        .findFirst();
  }
}
