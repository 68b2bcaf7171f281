package org.lamina.media.subtitle;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.lamina.media.movie.SampleLayout;
import org.lamina.media.movie.TrackFormat;

/** Takes the styles and positions out of subtitles. */
public final class PlainText {
  /** No cue is nearly as long. */
  private static final int MAX_SAMPLE = 64 << 10;

  /** Other text between angle brackets is meant to be read. */
  private static final Pattern TAG =
      Pattern.compile(
          "</?(?:[biusvc]|font|span|lang|ruby|rt)(?:[.\\s][^<>\\n]{0,200})?>|<[\\d:.]{5,16}>|\\{\\\\[^{}\\n]{0,200}}",
          Pattern.CASE_INSENSITIVE);

  private static final Pattern BREAK = Pattern.compile("<br ?/?>", Pattern.CASE_INSENSITIVE);
  private static final Pattern ENTITY =
      Pattern.compile("&(?:([a-z]{2,4})|#(\\d{1,6})|#x(\\p{XDigit}{1,5}));");
  private static final Map<String, String> NAMED =
      Map.of(
          "amp", "&", "lt", "<", "gt", ">", "quot", "\"", "apos", "'", "nbsp", "\u00a0", "lrm",
          "\u200e", "rlm", "\u200f");
  private static final Pattern OVERRIDE = Pattern.compile("\\{[^{}]{0,2000}}");
  private static final Pattern DRAWING = Pattern.compile("\\{[^{}]{0,2000}\\\\p[1-9]");

  /** The fields of an ASS event that Matroska has before its text. */
  private static final int ASS_FIELDS = 8;

  private PlainText() {}

  /** Subtitles whose samples a function turns into plain text. */
  public static TrackFormat format(Function<ByteBuffer, String> text) {
    return TrackFormat.text(
        (size, sample) ->
            List.of(
                SampleLayout.Part.of(
                    text.apply(ByteBuffer.wrap(sample.read(0, Math.min(size, MAX_SAMPLE))))
                        .getBytes(UTF_8))));
  }

  /** From the text of a cue of SubRip or WebVTT. */
  public static String ofMarkup(String cue) {
    String bare = TAG.matcher(BREAK.matcher(cue).replaceAll("\n")).replaceAll("");
    return tidy(
        ENTITY.matcher(bare).replaceAll(entity -> Matcher.quoteReplacement(letter(entity))));
  }

  /** From an event of ASS or SSA, as Matroska stores it. A drawing has no text. */
  public static String ofAss(String event) {
    String[] fields = event.split(",", ASS_FIELDS + 1);
    String text = fields[fields.length - 1];
    return DRAWING.matcher(text).find()
        ? ""
        : tidy(
            OVERRIDE
                .matcher(text)
                .replaceAll("")
                .replace("\\N", "\n")
                .replace("\\n", " ")
                .replace("\\h", "\u00a0"));
  }

  /** With no empty line, and no control character but those between lines. */
  public static String tidy(String text) {
    return text.lines()
        .map(line -> line.replaceAll("\\p{Cntrl}", " ").strip())
        .filter(line -> !line.isEmpty())
        .collect(Collectors.joining("\n"));
  }

  private static String letter(MatchResult entity) {
    if (entity.group(1) != null) {
      return NAMED.getOrDefault(entity.group(1), entity.group());
    }
    return Character.toString(
        entity.group(2) != null
            ? Integer.parseInt(entity.group(2))
            : Integer.parseInt(entity.group(3), 16));
  }
}
