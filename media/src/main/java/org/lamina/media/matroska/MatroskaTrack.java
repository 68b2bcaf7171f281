package org.lamina.media.matroska;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.lamina.media.file.FileWindow;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.movie.Languages;
import org.lamina.media.movie.MovieTrack;
import org.lamina.media.movie.SampleLayout;
import org.lamina.media.movie.SoundFormats;
import org.lamina.media.movie.TrackChoice;
import org.lamina.media.movie.TrackFormat;
import org.lamina.media.movie.VideoFormats;
import org.lamina.media.sdp.TrackLabel;
import org.lamina.media.subtitle.PlainText;

/**
 * What a track's blocks are read by.
 *
 * @param frameMicros how long each frame lasts; 0 if that is not stated
 * @param delay the microseconds by which its timestamps are late
 */
record MatroskaTrack(long number, TrackFormat format, double frameMicros, long delay) {
  private static final int ENTRY = 0xae;
  private static final int NUMBER = 0xd7;
  private static final int TYPE = 0x83;
  private static final int IS_DEFAULT = 0x88;
  private static final int CODEC = 0x86;
  private static final int CODEC_PRIVATE = 0x63a2;
  private static final int CODEC_DELAY = 0x56aa;
  private static final int DEFAULT_DURATION = 0x23e383;
  private static final int NAME = 0x536e;
  private static final int LANGUAGE = 0x22b59c;
  private static final int LANGUAGE_TAG = 0x22b59d;
  private static final int VIDEO = 0xe0;
  private static final int PROJECTION = 0x7670;
  private static final int ROLL = 0x7675;
  private static final int AUDIO = 0xe1;
  private static final int RATE = 0xb5;
  private static final int CHANNELS = 0x9f;
  private static final int BITS = 0x6264;
  private static final int ENCODINGS = 0x6d80;
  private static final int ENCODING = 0x6240;
  private static final int COMPRESSION = 0x5034;
  private static final int ALGORITHM = 0x4254;
  private static final int SETTINGS = 0x4255;

  private static final int HEADER_STRIPPING = 3;
  private static final int MAX_STRIPPED = 256;
  private static final int MAX_TRACKS = 1000;
  private static final Map<Long, TrackFormat.Kind> KINDS =
      Map.of(1L, TrackFormat.Kind.VIDEO, 2L, TrackFormat.Kind.AUDIO, 0x11L, TrackFormat.Kind.TEXT);

  /** Reads what a video's entry does not tell. */
  interface Pictures {
    /** Of the track with a number, up to two from the file's first seconds. */
    List<byte[]> first(long number) throws IOException;
  }

  /** Of each kind, those that are marked as the default come first. */
  static TrackChoice<MatroskaTrack> choose(Master tracks, Pictures pictures) throws IOException {
    var choice = new TrackChoice<MatroskaTrack>();
    for (Master entry :
        tracks
            .masters(ENTRY)
            .limit(MAX_TRACKS)
            .sorted(Comparator.comparing(one -> one.number(IS_DEFAULT, 1) == 0))
            .toList()) {
      offer(entry, pictures, choice);
    }
    return choice;
  }

  private static void offer(Master entry, Pictures pictures, TrackChoice<MatroskaTrack> choice)
      throws IOException {
    TrackFormat.Kind kind = KINDS.get(entry.number(TYPE, 0));
    if (kind == null) {
      return;
    }
    TrackLabel label = label(entry, kind);
    String codec = entry.text(CODEC, "");
    try {
      TrackFormat format =
          format(codec, entry, pictures).filter(known -> known.kind() == kind).orElse(null);
      if (format == null
          && kind == TrackFormat.Kind.VIDEO
          && pictures.first(entry.number(NUMBER, 0)).size() == 1) {
        choice.leaveOutCover();
        return;
      }
      if (format == null) {
        choice.unknown(kind, label, codec.substring(0, Math.min(40, codec.length())));
        return;
      }
      TrackFormat stored = format.stored(layout(entry, format));
      choice.add(
          new MovieTrack(stored, label),
          new MatroskaTrack(
              entry.number(NUMBER, 0),
              stored,
              Math.max(0, entry.number(DEFAULT_DURATION, 0) / 1e3),
              entry.number(CODEC_DELAY, 0) / 1000));
    } catch (BufferUnderflowException cutShort) {
      choice.refuse(kind, label, undescribed());
    } catch (UnplayableFile cause) {
      choice.refuse(kind, label, cause);
    }
  }

  /** A roll is counterclockwise. */
  private static TrackLabel label(Master entry, TrackFormat.Kind kind) {
    return kind == TrackFormat.Kind.VIDEO
        ? new TrackLabel(
            "", "", (int) -Math.round(entry.master(VIDEO).master(PROJECTION).real(ROLL, 0)))
        : new TrackLabel(
            Languages.tag(entry.text(LANGUAGE_TAG, entry.text(LANGUAGE, "eng"))),
            entry.text(NAME, ""),
            0);
  }

  private static Optional<TrackFormat> format(String codec, Master entry, Pictures pictures)
      throws IOException {
    ByteBuffer config = entry.bytes(CODEC_PRIVATE);
    Master audio = entry.master(AUDIO);
    int rate = (int) audio.real(RATE, 8000);
    int channels = (int) audio.number(CHANNELS, 1);
    return switch (codec.startsWith("A_AAC") ? "A_AAC" : codec) {
      case "V_MPEG4/ISO/AVC" ->
          Optional.of(
              config.hasRemaining() ? VideoFormats.h264(config) : inBand(false, entry, pictures));
      case "V_MPEGH/ISO/HEVC" ->
          Optional.of(
              config.hasRemaining() ? VideoFormats.h265(config) : inBand(true, entry, pictures));
      case "V_MPEG4/ISO/SP", "V_MPEG4/ISO/ASP", "V_MPEG4/ISO/AP" ->
          Optional.of(VideoFormats.mpeg4(FileWindow.array(config)));
      case "V_VP9" -> Optional.of(VideoFormats.VP9);
      case "V_AV1" -> Optional.of(VideoFormats.AV1);
      case "A_AAC" ->
          config.limit() >= 2
              ? SoundFormats.aac(FileWindow.array(config))
              : SoundFormats.lowComplexityAac(rate, channels);
      case "A_MPEG/L3", "A_MPEG/L2" -> Optional.of(SoundFormats.MPEG_AUDIO);
      case "A_OPUS" -> SoundFormats.opusHead(config);
      case "A_PCM/INT/LIT", "A_PCM/INT/BIG" ->
          SoundFormats.pcm((int) audio.number(BITS, 0), codec.endsWith("BIG"), rate, channels);
      case "A_MS/ACM" -> SoundFormats.wave(config);
      case "S_TEXT/UTF8", "S_TEXT/ASCII", "S_TEXT/WEBVTT" -> text(PlainText::ofMarkup);
      case "S_TEXT/ASS", "S_TEXT/SSA", "S_ASS", "S_SSA" -> text(PlainText::ofAss);
      // WebM has a line for a cue's name and one for its settings before its text.
      case "D_WEBVTT/SUBTITLES", "D_WEBVTT/CAPTIONS" ->
          text(cue -> PlainText.ofMarkup(cue.lines().skip(2).collect(Collectors.joining("\n"))));
      default -> Optional.empty();
    };
  }

  /** Chromium's recorder writes no configuration, and its encoder's byte stream as it is. */
  private static TrackFormat inBand(boolean h265, Master entry, Pictures pictures)
      throws IOException {
    return pictures.first(entry.number(NUMBER, 0)).stream()
        .flatMap(picture -> VideoFormats.byteStream(h265, picture).stream())
        .findFirst()
        .orElseThrow(MatroskaTrack::undescribed);
  }

  private static UnplayableFile undescribed() {
    return UnplayableFile.untilRemuxed("the description of a track is missing or damaged");
  }

  private static Optional<TrackFormat> text(UnaryOperator<String> plain) {
    return Optional.of(PlainText.format(sample -> plain.apply(UTF_8.decode(sample).toString())));
  }

  private static SampleLayout layout(Master entry, TrackFormat format) throws UnplayableFile {
    List<Master> encodings = entry.master(ENCODINGS).masters(ENCODING).toList();
    if (encodings.isEmpty()) {
      return format.layout();
    }
    Master compression = encodings.get(0).master(COMPRESSION);
    ByteBuffer stripped = compression.bytes(SETTINGS);
    if (encodings.size() > 1
        || compression.number(ALGORITHM, 0) != HEADER_STRIPPING
        || stripped.limit() > MAX_STRIPPED
        || format.pcm() != null) {
      throw new UnplayableFile("a track is encrypted or compressed");
    }
    return format.layout().restoring(FileWindow.array(stripped));
  }
}
