package org.lamina.node.preload.list;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.node.settings.InvalidSetting;

/** A list's characters, and what was assumed to get them. */
public record ListText(String text, List<String> notes) {
  public static final int MAX_BYTES = 4_000_000;

  private record Mark(String hex, Charset charset) {}

  /** The longer of two that begin alike comes first. */
  private static final List<Mark> MARKS =
      List.of(
          new Mark("efbbbf", UTF_8),
          new Mark("fffe0000", Charset.forName("UTF-32LE")),
          new Mark("0000feff", Charset.forName("UTF-32BE")),
          new Mark("fffe", UTF_16LE),
          new Mark("feff", UTF_16BE));

  public ListText {
    if (text.length() > MAX_BYTES) {
      throw tooLong();
    }
  }

  /** Text that was typed or pasted. */
  public ListText(String text) {
    this(text, List.of());
  }

  /**
   * Decodes a file.
   *
   * @param declared counts unless the file has a byte-order mark
   * @throws InvalidSetting if it is too long, or no text
   */
  public static ListText decode(byte[] file, @Nullable Charset declared) {
    if (startsWith(file, "504b0304") || startsWith(file, "d0cf11e0")) {
      throw new InvalidSetting(
          "This is a workbook (.xlsx, .xls or .ods) or an archive, not a list. In Excel, choose"
              + " Save As and the type \"CSV UTF-8\"; or copy the cells and paste them");
    }
    if (file.length > MAX_BYTES) {
      throw tooLong();
    }
    Charset known =
        MARKS.stream()
            .filter(mark -> startsWith(file, mark.hex()))
            .map(Mark::charset)
            .findFirst()
            .orElse(declared == null ? unmarkedUtf16(file) : declared);
    ListText decoded =
        strictly(file, known == null ? UTF_8 : known)
            .map(ListText::new)
            .orElseGet(() -> legacy(file, known));
    if (decoded.text().chars().limit(4096).filter(c -> c < '\t').count() > 8) {
      throw new InvalidSetting("This is not a text file; save the list as CSV");
    }
    return decoded;
  }

  private static ListText legacy(byte[] file, @Nullable Charset known) {
    String damaged = new String(file, known == null ? UTF_8 : known);
    // A code page's letters are hardly ever valid UTF-8, so as many sound ones mean a stray byte.
    long broken = damaged.chars().filter(c -> c == 0xfffd).count();
    if (known != null || damaged.chars().filter(c -> c > 0x7f).count() >= 2 * broken) {
      // The rows with damaged characters are refused one by one.
      return new ListText(damaged);
    }
    return new ListText(
        new String(file, Charset.forName("windows-1252")),
        List.of(
            "The file is not UTF-8, and was read as Windows-1252. If letters look wrong, save it"
                + " as \"CSV UTF-8\"."));
  }

  private static Optional<String> strictly(byte[] file, Charset charset) {
    try {
      return Optional.of(charset.newDecoder().decode(ByteBuffer.wrap(file)).toString());
    } catch (CharacterCodingException other) {
      return Optional.empty();
    }
  }

  /** A list is mostly ASCII, which UTF-16 writes with a zero in every other byte. */
  private static @Nullable Charset unmarkedUtf16(byte[] file) {
    int[] zeros = new int[2];
    for (int i = 0; i < file.length; i++) {
      zeros[i % 2] += file[i] == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) <= file.length / 4) {
      return null;
    }
    return zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
  }

  private static boolean startsWith(byte[] file, String hex) {
    byte[] start = HexFormat.of().parseHex(hex);
    return Arrays.equals(file, 0, Math.min(file.length, start.length), start, 0, start.length);
  }

  private static InvalidSetting tooLong() {
    return new InvalidSetting("A list may have at most 4 MB; split it");
  }
}
