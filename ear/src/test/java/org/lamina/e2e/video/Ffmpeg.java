package org.lamina.e2e.video;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What ffmpeg makes of a file or a URL: a hash of each decoded picture and of each audio packet.
 */
public record Ffmpeg(List<String> pictures, List<String> audio, String errors) {
  private static final Map<String, Ffmpeg> FILES = new HashMap<>();

  static synchronized Ffmpeg ofClip(String clip) throws IOException, InterruptedException {
    if (!FILES.containsKey(clip)) {
      FILES.put(clip, read(List.of("-i", Clips.folder().resolve(clip).toString())));
    }
    return FILES.get(clip);
  }

  public static Ffmpeg play(String url, String transport, String... inputOptions)
      throws IOException, InterruptedException {
    List<String> input = new ArrayList<>(List.of("-rtsp_transport", transport));
    input.addAll(List.of(inputOptions));
    input.addAll(List.of("-i", url));
    return read(input);
  }

  public static Ffmpeg read(List<String> input) throws IOException, InterruptedException {
    return read(List.of("ffmpeg"), input);
  }

  static Ffmpeg read(List<String> program, List<String> input)
      throws IOException, InterruptedException {
    Command.Output output = Command.run(command(program, input));
    return new Ffmpeg(
        hashes(output.out(), "video"), hashes(output.out(), "audio"), output.errors());
  }

  /** Runs it with the words of a line, in which each {@code {}} stands for the next file or URL. */
  static void run(String line, Object... places) throws IOException, InterruptedException {
    Iterator<Object> next = List.of(places).iterator();
    Command.run(
        Stream.of(("ffmpeg -v error -nostdin -y " + line).split(" +", 0))
            .map(word -> word.equals("{}") ? next.next().toString() : word)
            .toList());
  }

  /** One that prints what {@link #hashes} reads. */
  static List<String> command(List<String> program, List<String> input, String... outputOptions) {
    List<String> command = new ArrayList<>(program);
    command.addAll(List.of("-v", "error", "-nostdin", "-threads", "1"));
    command.addAll(input);
    command.addAll(List.of(outputOptions));
    command.addAll(
        List.of(
            "-map",
            "0:v?",
            "-map",
            "0:a?",
            "-vsync",
            "passthrough",
            "-c:a",
            "copy",
            "-copyinkf:a",
            "-f",
            "framemd5",
            "-"));
    return command;
  }

  static List<String> hashes(String framemd5, String kind) {
    Matcher stream = Pattern.compile("#media_type (\\d+): " + kind).matcher(framemd5);
    String prefix = stream.find() ? stream.group(1) + "," : "none";
    return framemd5
        .lines()
        .filter(line -> line.startsWith(prefix))
        .map(line -> line.split(",", 0)[5].strip())
        .toList();
  }
}
