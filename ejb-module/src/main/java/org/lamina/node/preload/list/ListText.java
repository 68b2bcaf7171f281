package org.lamina.node.preload.list;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.media.file.SavedText;
import org.lamina.node.settings.InvalidSetting;

/** A list's characters, and what was assumed to get them. */
public record ListText(String text, List<String> notes) {
  public static final int MAX_BYTES = 4_000_000;

  private static final String NOT_UNICODE =
      "The file is not UTF-8, and was read as Windows-1252. If letters look wrong, save it"
          + " as \"CSV UTF-8\".";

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
   * @param declared counts unless the file is plainly in Unicode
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
    Charset charset = SavedText.charsetOf(file, declared);
    String text = new String(file, charset);
    if (text.chars().limit(4096).filter(c -> c < '\t').count() > 8) {
      throw new InvalidSetting("This is not a text file; save the list as CSV");
    }
    boolean assumed =
        declared == null && charset.equals(SavedText.EXCEL) && text.chars().anyMatch(c -> c > 0x7f);
    return new ListText(text, assumed ? List.of(NOT_UNICODE) : List.of());
  }

  private static boolean startsWith(byte[] file, String hex) {
    byte[] start = HexFormat.of().parseHex(hex);
    return Arrays.equals(file, 0, Math.min(file.length, start.length), start, 0, start.length);
  }

  private static InvalidSetting tooLong() {
    return new InvalidSetting("A list may have at most 4 MB; split it");
  }
}
