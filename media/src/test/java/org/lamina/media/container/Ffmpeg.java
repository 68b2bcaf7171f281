package org.lamina.media.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.lamina.media.codec.AccessUnit;

/** Makes files with ffmpeg in a folder, and says what ffmpeg finds in them. */
public record Ffmpeg(Path folder) {
  /** Seven seconds of pictures, and of sound. */
  public static final String SOURCES =
      "-f lavfi -i testsrc2=s=160x90:r=20:d=7 -f lavfi -i sine=f=440:b=3:r=48000:d=7 ";

  public static final String H264 = "-c:v libx264 -preset ultrafast -bf 2 -g 30 ";

  /** Runs it with arguments that have no spaces, of which the last names the file that is made. */
  public Path make(String arguments) throws IOException {
    String[] words = ("ffmpeg -v error -nostdin -y " + arguments).split(" +", 0);
    Path log = Files.createTempFile(folder, ".ffmpeg", ".log");
    Process process =
        new ProcessBuilder(words)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    assertThat(process.onExit().join().exitValue())
        .as("%s: %s", arguments, Files.readString(log, ISO_8859_1))
        .isZero();
    return folder.resolve(words[words.length - 1]);
  }

  /** The hash of each picture of a file, in the order in which they are shown. */
  public List<String> pictures(Path file) throws IOException {
    return Files.readAllLines(
            make(
                "-threads 1 -i "
                    + file
                    + " -map 0:v:0 -vsync passthrough -autoscale 0 -f framemd5 pictures.txt"))
        .stream()
        .filter(line -> !line.startsWith("#"))
        .map(line -> line.substring(line.lastIndexOf(' ') + 1))
        .toList();
  }

  /** The same of access units, as a decoder gets them. */
  public List<String> pictures(List<AccessUnit> units) throws IOException {
    String encoding = units.get(0).track().encoding();
    boolean ivf = encoding.equals("VP9") || encoding.equals("AV1");
    var stream = new ByteArrayOutputStream();
    if (ivf) {
      ByteBuffer header =
          ByteBuffer.allocate(32)
              .order(ByteOrder.LITTLE_ENDIAN)
              .put("DKIF".getBytes(UTF_8))
              .putInt(32 << 16);
      stream.writeBytes(
          header
              .put((encoding.equals("VP9") ? "VP90" : "AV01").getBytes(UTF_8))
              .putInt(90 << 16 | 160)
              .putInt(90_000)
              .putInt(1)
              .array());
    }
    byte[] startCode = encoding.startsWith("H26") ? new byte[] {0, 0, 0, 1} : new byte[0];
    List<byte[]> sets = ivf ? List.of() : units.get(0).configuration();
    for (AccessUnit unit : units) {
      if (ivf) {
        int size = unit.parts().stream().mapToInt(part -> part.length).sum();
        stream.writeBytes(
            ByteBuffer.allocate(12)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(size)
                .putLong(unit.ticks())
                .array());
      }
      for (byte[] part : Stream.concat(sets.stream(), unit.parts().stream()).toList()) {
        stream.writeBytes(startCode);
        stream.writeBytes(part);
      }
      sets = List.of();
    }
    String extension =
        ivf ? "ivf" : encoding.equals("H264") ? "h264" : encoding.equals("H265") ? "hevc" : "m4v";
    return pictures(Files.write(folder.resolve("units." + extension), stream.toByteArray()));
  }

  /** The frames of a file's first sound, one after another, as RTP has them. */
  public byte[] sound(Path file, String encoding) throws IOException {
    String as =
        switch (encoding) {
          case "L16" -> "-f s16be";
          case "L24" -> "-f s24be";
          case "MPEG4-GENERIC" -> "-c copy -bsf:a aac_adtstoasc -f data";
          default -> "-c copy -f data";
        };
    return Files.readAllBytes(make("-i " + file + " -map 0:a:0 " + as + " sound.bin"));
  }
}
