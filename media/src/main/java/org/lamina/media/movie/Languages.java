package org.lamina.media.movie;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Turns the ways in which files name a language into BCP 47 tags. */
public final class Languages {
  /** ISO 639-2's bibliographic codes, where they differ from those that Java knows. */
  private static final String BIBLIOGRAPHIC =
      "alb:sq arm:hy baq:eu bur:my chi:zh cze:cs dut:nl fre:fr geo:ka ger:de gre:el ice:is mac:mk mao:mi may:ms per:fa rum:ro slo:sk tib:bo wel:cy";

  private static final Pattern TAG =
      Pattern.compile("([a-z]{2,12})(?:[-_]([a-z]{2}|[a-z]{4}|\\d{3}))?");
  private static final Map<String, String> KNOWN = new HashMap<>();

  static {
    for (String code : Locale.getISOLanguages()) {
      Locale language = Locale.forLanguageTag(code);
      Stream.of(code, language.getISO3Language(), language.getDisplayLanguage(Locale.ENGLISH))
          .forEach(name -> KNOWN.put(name.toLowerCase(Locale.ROOT), language.toLanguageTag()));
    }
    for (String pair : BIBLIOGRAPHIC.split(" ", 0)) {
      KNOWN.put(pair.substring(0, 3), pair.substring(4));
    }
  }

  private Languages() {}

  /** From a code or an English name, perhaps with a region or script; empty if it is neither. */
  public static Optional<String> find(String word) {
    Matcher parts = TAG.matcher(word.toLowerCase(Locale.ROOT));
    return Optional.ofNullable(parts.matches() ? KNOWN.get(parts.group(1)) : null)
        .map(
            language ->
                parts.group(2) == null
                    ? language
                    : Locale.forLanguageTag(language + "-" + parts.group(2)).toLanguageTag());
  }

  /**
   * From a container's field, which can hold nothing but a language; empty if it is undetermined.
   */
  public static String tag(String code) {
    return code.isEmpty() || code.equals("und") ? "" : find(code).orElse(code);
  }
}
