package org.lamina.media.subtitle;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.media.codec.Cue;

/**
 * The cues of a SubRip or WebVTT file. Both are a line with two times, and then text; whatever else
 * a file has is a header, a number, a name, a style or a comment.
 *
 * @param cues by their start
 * @param unread the numbers of the lines that have an arrow, and no times that can be read
 */
public record CueList(List<Cue> cues, List<Integer> unread) {
  private static final String TIME =
      "(?:(\\d{1,3}):)?(\\d{1,2}):(\\d{1,2})(?:[.,:](\\d{1,3})\\d{0,6})?";
  private static final Pattern TIMES =
      Pattern.compile(TIME + "[ \\t]{0,20}--?>[ \\t]{0,20}" + TIME + "(?!\\S)");

  /** A line that was meant to have times. An arrow alone may be part of a cue's text. */
  private static final Pattern MEANT =
      Pattern.compile("-?\\d{1,9}: ?\\d{1,9}(?:[:,.][^>]{0,40}|[ \\t]{0,20}-)->");

  public static CueList parse(String file) {
    List<String> lines =
        file.replace("\r\r\n", "\n")
            .lines()
            .map(line -> line.replace("\ufeff", "").replace('\u00a0', ' ').strip())
            .toList();
    boolean webVtt = !lines.isEmpty() && lines.get(0).startsWith("WEBVTT");
    List<Cue> cues = new ArrayList<>();
    List<Integer> unread = new ArrayList<>();
    for (int at = 0; at < lines.size(); at++) {
      Matcher times = TIMES.matcher(lines.get(at));
      if (times.lookingAt()) {
        String text = PlainText.ofMarkup(textAfter(lines, at, webVtt));
        if (micros(times, 5) <= micros(times, 1)) {
          unread.add(at + 1);
        } else if (!text.isEmpty()) {
          cues.add(new Cue(micros(times, 1), micros(times, 5), text));
        }
      } else if (hasTimes(lines, at)) {
        unread.add(at + 1);
      }
    }
    cues.sort(Comparator.comparingLong(Cue::start));
    return new CueList(List.copyOf(cues), List.copyOf(unread));
  }

  /**
   * In SubRip, text goes on past an empty line. Hand-made files may lack the one after a cue, or
   * have one before its text.
   */
  private static String textAfter(List<String> lines, int times, boolean webVtt) {
    int from = times + 1;
    while (from < lines.size() && lines.get(from).isEmpty()) {
      from++;
    }
    int to = from;
    while (to < lines.size() && !(webVtt && lines.get(to).isEmpty()) && !hasTimes(lines, to)) {
      to++;
    }
    boolean namesNext =
        to > from
            && hasTimes(lines, to)
            && ((webVtt && from > times + 1) || lines.get(to - 1).matches("\\d+"));
    return String.join("\n", lines.subList(from, namesNext ? to - 1 : to));
  }

  private static boolean hasTimes(List<String> lines, int at) {
    return at < lines.size() && MEANT.matcher(lines.get(at)).lookingAt();
  }

  private static long micros(Matcher times, int group) {
    long seconds = 0;
    for (int field = group; field < group + 3; field++) {
      seconds = 60 * seconds + Long.parseLong(Objects.requireNonNullElse(times.group(field), "0"));
    }
    String fraction = Objects.requireNonNullElse(times.group(group + 3), "") + "000000";
    return 1_000_000 * seconds + Long.parseLong(fraction.substring(0, 6));
  }
}
