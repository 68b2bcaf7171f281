package org.lamina.adapter.source.rtsp.client;

import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.lamina.adapter.rtsp.Request;

/** What a request from an origin says of its media. */
enum OriginNotice {
  NOTHING,
  END,
  /** An ANNOUNCE with no content, by which recorders end a recording. Others just send one. */
  BARE,
  FAILURE;

  /** The end of the stream, its start in reverse play, and the end of a continuous feed. */
  private static final Set<Integer> END_CODES = Set.of(2101, 2104, 2306);

  private static final int TICKET_EXPIRED = 2401;
  private static final Pattern CODE = Pattern.compile("^\\d{4}\\b");
  private static final Pattern END_WORDS =
      Pattern.compile("(?i)\\bend[-_ ]?of[-_ ]?(stream|file)\\b|\\bEOS\\b|\\bEOF\\b");

  static OriginNotice of(Request request) {
    Optional<String> stated = text(request);
    int code =
        stated
            .flatMap(text -> CODE.matcher(text).results().findFirst())
            .map(MatchResult::group)
            .map(Integer::valueOf)
            .orElse(0);
    if (code == TICKET_EXPIRED || (code >= 4400 && code < 5600)) {
      return FAILURE;
    }
    if (END_CODES.contains(code) || END_WORDS.matcher(stated.orElse("")).find()) {
      return END;
    }
    return request.method().equals("ANNOUNCE") && stated.isEmpty() && request.body().isBlank()
        ? BARE
        : NOTHING;
  }

  /** The header in which it states an event, under any of the names that servers use. */
  static Optional<String> text(Request request) {
    return Stream.of("Notice", "X-Notice", "Notify-Reason", "Event-Type", "X-Info")
        .flatMap(name -> request.headers().first(name).stream())
        .findFirst();
  }
}
