package org.lamina.launcher;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A file in the format of RFC 7468, which a setting names. No message shows its text. */
final class PemFile {
  private static final int MAX_BYTES = 1 << 20;

  private final String setting;
  private final Path path;
  private final String text;

  PemFile(String setting, Path path) throws Failure {
    this.setting = setting;
    this.path = path;
    try (var in = Files.newInputStream(path)) {
      text = new String(in.readNBytes(MAX_BYTES), ISO_8859_1);
    } catch (IOException e) {
      throw new Failure(setting + ": cannot read " + path, e);
    }
  }

  boolean contains(String words) {
    return text.contains(words);
  }

  /** The content of each block with this label, in order. */
  List<byte[]> blocks(String label) throws Failure {
    Matcher block =
        Pattern.compile("-----BEGIN %1$s-----([^-]*)(-----END %1$s-----)?".formatted(label))
            .matcher(text);
    List<byte[]> blocks = new ArrayList<>();
    while (block.find()) {
      if (block.group(2) == null) {
        throw fault("is cut short: END " + label + " is missing");
      }
      try {
        blocks.add(Base64.getDecoder().decode(block.group(1).replaceAll("\\s", "")));
      } catch (IllegalArgumentException e) {
        throw fault("is damaged: its " + label + " is not Base64");
      }
    }
    return blocks;
  }

  Failure fault(String what) {
    return new Failure(setting + ": " + path + " " + what);
  }
}
