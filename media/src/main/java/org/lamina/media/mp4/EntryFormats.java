package org.lamina.media.mp4;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.lamina.media.file.FileWindow;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.movie.SoundFormats;
import org.lamina.media.movie.TrackFormat;
import org.lamina.media.movie.VideoFormats;
import org.lamina.media.subtitle.PlainText;

/** Reads a track's format from a sample description. */
final class EntryFormats {
  /** These have the configuration of their format in the clear, and their samples encrypted. */
  private static final Set<String> ENCRYPTED = Set.of("encv", "enca", "drmi", "drms", "aavd");

  private static final int MPEG4_VISUAL = 0x20;
  private static final Set<Integer> AAC = Set.of(0x40, 0x66, 0x67, 0x68);
  private static final Set<Integer> MPEG_AUDIO = Set.of(0x69, 0x6b);

  private static final int LPCM_FLOAT = 1;
  private static final int LPCM_BIG_ENDIAN = 2;

  private EntryFormats() {}

  /**
   * Empty if it is none that is played.
   *
   * @param timescale the track's ticks in a second
   */
  static Optional<TrackFormat> of(SampleEntry entry, long timescale) throws UnplayableFile {
    if (ENCRYPTED.contains(entry.format())) {
      return Optional.empty();
    }
    try {
      return switch (entry.format()) {
        case "vp09" -> Optional.of(VideoFormats.VP9);
        case "av01" -> Optional.of(VideoFormats.AV1);
        case "Opus" -> entry.find("dOps").flatMap(SoundFormats::opus);
        case ".mp3", ".mp2", "ms\0U" -> Optional.of(SoundFormats.MPEG_AUDIO);
        case "ulaw", "alaw", "sowt", "twos", "raw ", "in24", "ipcm", "lpcm" ->
            unframed(entry, timescale);
        case "tx3g", "text" -> Optional.of(PlainText.format(EntryFormats::timedText));
        case "wvtt" -> Optional.of(PlainText.format(EntryFormats::webVtt));
        default ->
            entry
                .find("avcC")
                .map(VideoFormats::h264)
                .or(() -> entry.find("hvcC").map(VideoFormats::h265))
                .or(() -> mpeg4(entry));
      };
    } catch (BufferUnderflowException | IndexOutOfBoundsException cutShort) {
      throw new UnplayableFile("the description of a track (" + entry.format() + ") is damaged");
    }
  }

  /** With no descriptor, the entry's format decides. */
  private static Optional<TrackFormat> mpeg4(SampleEntry entry) {
    DecoderConfig decoder =
        entry
            .find("esds")
            .flatMap(DecoderConfig::read)
            .orElse(new DecoderConfig(0, ByteBuffer.allocate(0)));
    int type = decoder.objectType();
    byte[] config = FileWindow.array(decoder.specific());
    if (AAC.contains(type) || (type == 0 && entry.format().equals("mp4a"))) {
      return config.length >= 2
          ? SoundFormats.aac(config)
          : SoundFormats.lowComplexityAac(entry.sampleRate(), entry.channels());
    }
    if (MPEG_AUDIO.contains(type)) {
      return Optional.of(SoundFormats.MPEG_AUDIO);
    }
    return type == MPEG4_VISUAL || (type == 0 && entry.format().equals("mp4v"))
        ? Optional.of(VideoFormats.mpeg4(config))
        : Optional.empty();
  }

  /** Such sound counts its time in samples. The entry's own field is too short for high rates. */
  private static Optional<TrackFormat> unframed(SampleEntry entry, long timescale) {
    int rate = timescale > 0xffff || timescale == entry.sampleRate() ? (int) timescale : 0;
    int channels = entry.channels();
    ByteBuffer fields = entry.content();
    int bits = fields.getShort(18);
    return switch (entry.format()) {
      case "ulaw", "alaw" -> SoundFormats.g711(entry.format().equals("ulaw"), rate, channels);
      case "raw " -> SoundFormats.pcm(bits == 8 ? bits : 0, true, rate, channels);
      case "in24" ->
          SoundFormats.pcm(
              24,
              entry.find("enda").filter(order -> order.getShort(0) != 0).isEmpty(),
              rate,
              channels);
      case "ipcm" ->
          entry
              .find("pcmC")
              .flatMap(box -> signed(box.get(5), (box.get(4) & 1) == 0, rate, channels));
      case "lpcm" -> {
        int flags = fields.getInt(52);
        yield signed(
            (flags & LPCM_FLOAT) == 0 ? fields.getInt(48) : 0,
            (flags & LPCM_BIG_ENDIAN) != 0,
            rate,
            channels);
      }
      default -> signed(bits, entry.format().equals("twos"), rate, channels);
    };
  }

  private static Optional<TrackFormat> signed(int bits, boolean bigEndian, int rate, int channels) {
    return bits == 8 ? Optional.empty() : SoundFormats.pcm(bits, bigEndian, rate, channels);
  }

  /** A length, the text, and boxes with its styles (3GPP TS 26.245 section 5.17). */
  private static String timedText(ByteBuffer sample) {
    if (sample.limit() < 2) {
      return "";
    }
    ByteBuffer text =
        sample.slice(2, Math.min(Short.toUnsignedInt(sample.getShort(0)), sample.limit() - 2));
    boolean marked =
        FileWindow.has(text, 0, "\u00fe\u00ff") || FileWindow.has(text, 0, "\u00ff\u00fe");
    return PlainText.tidy((marked ? UTF_16 : UTF_8).decode(text).toString());
  }

  /** A box for each cue that is showing, with its text in another (ISO 14496-30, 7.6). */
  private static String webVtt(ByteBuffer sample) {
    return PlainText.ofMarkup(
        HeldBox.all(sample, "vttc").stream()
            .flatMap(cue -> HeldBox.all(cue, "payl").stream())
            .map(text -> UTF_8.decode(text).toString())
            .collect(Collectors.joining("\n")));
  }
}
