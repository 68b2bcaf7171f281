package org.lamina.media.file;

import com.ibm.icu.text.CharsetDetector;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The encoding of a text file as a spreadsheet or an editor has saved it. */
public final class SavedText {
  /** What Excel saves as plain "CSV" in Western Europe and the Americas. */
  public static final Charset EXCEL = Charset.forName("windows-1252");

  /** ICU's confidence in a form of Unicode that nothing speaks for or against. */
  private static final int NO_EVIDENCE = 15;

  private SavedText() {}

  /**
   * The form of Unicode that ICU finds, else the declared encoding. ICU's guesses among code pages
   * are left aside: they go by the letters of prose, and are often wrong for a list of file names.
   */
  public static Charset charsetOf(byte[] file, @Nullable Charset declared) {
    return Arrays.stream(new CharsetDetector().setText(file).detectAll())
        .filter(match -> match.getName().startsWith("UTF") && match.getConfidence() > NO_EVIDENCE)
        .map(match -> Charset.forName(match.getName()))
        .findFirst()
        .orElse(declared == null ? EXCEL : declared);
  }
}
