package org.lamina.lab.links;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What ffmpeg made of a file or a URL: a hash of each decoded picture and of each audio packet. */
record Decoded(List<String> pictures, List<String> audio) {
  private static final int HASH_FIELD = 5;

  /**
   * The command that writes the hashes of an input to a file.
   *
   * @param videoCodec {@code rawvideo} decodes the pictures; {@code copy} costs less
   */
  static List<String> command(Path hashes, String videoCodec, String... input) {
    List<String> command =
        new ArrayList<>(List.of("ffmpeg", "-v", "error", "-nostdin", "-threads", "1"));
    command.addAll(List.of(input));
    command.addAll(
        List.of("-map 0:v -map 0:a? -vsync passthrough -c:a copy -copyinkf:a".split(" ", -1)));
    command.addAll(List.of("-c:v", videoCodec, "-f", "framemd5", hashes.toString()));
    return command;
  }

  static Decoded read(Path hashes) throws IOException {
    List<String> lines = Files.readAllLines(hashes);
    return new Decoded(ofStream(lines, 0), ofStream(lines, 1));
  }

  /** How many of {@code played} are among {@code original}, in its order and each once. */
  static int intact(List<String> played, List<String> original) {
    int count = 0;
    int from = 0;
    for (String hash : played) {
      int skipped = original.subList(from, original.size()).indexOf(hash);
      if (skipped >= 0) {
        count++;
        from += skipped + 1;
      }
    }
    return count;
  }

  private static List<String> ofStream(List<String> lines, int stream) {
    return lines.stream()
        .filter(line -> line.startsWith(stream + ","))
        .map(line -> line.split(",", -1)[HASH_FIELD].strip())
        .toList();
  }
}
