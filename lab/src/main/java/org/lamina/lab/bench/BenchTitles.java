package org.lamina.lab.bench;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.lamina.lab.rig.Workspace;

/** The benchmark's titles: 2 Mbit/s of H.264 with B-frames and AAC, kept from run to run. */
record BenchTitles(Path folder, List<Path> files) {
  static final int COUNT = 4;

  /** Two GOPs of 2 s; the argument tints each title differently. */
  private static final String ENCODE_PIECE =
      "-f lavfi -i testsrc2=size=640x360:rate=30,hue=h=%s,noise=alls=8:allf=t -t 4 -pix_fmt yuv420p"
          + " -c:v libx264 -preset veryfast -b:v 1970k -maxrate 1970k -bufsize 500k"
          + " -x264-params keyint=60:scenecut=0:bframes=3:b-adapt=0";

  /** One GOP of a minute, at 5 Mbit/s with its sound. */
  private static final String ENCODE_LONG_GOP =
      "-f lavfi -i testsrc2=size=640x360:rate=30,noise=alls=16:allf=t -t 60 -pix_fmt yuv420p"
          + " -c:v libx264 -preset ultrafast -b:v 4870k -maxrate 4870k -bufsize 1000k"
          + " -x264-params keyint=1800:scenecut=0";

  private static final Duration LONG_GOPS = Duration.ofMinutes(4);

  /** Audio is encoded whole, because a loop of AAC frames would drift against the video. */
  private static final String ADD_AUDIO =
      "-f lavfi -i anoisesrc=r=48000:a=0.1:seed=%s -t %s -c:v copy -c:a aac -aac_coder fast -b:a 128k -f mp4";

  static BenchTitles make(Duration length, Workspace workspace)
      throws IOException, InterruptedException {
    Path folder = folder(ENCODE_PIECE + ADD_AUDIO + COUNT, length);
    List<Path> files = new ArrayList<>();
    for (int n = 0; n < COUNT; n++) {
      Path file = folder.resolve(name(n));
      files.add(encode(ENCODE_PIECE.formatted(n * 360 / COUNT), n, length, file, workspace));
    }
    return new BenchTitles(folder, files);
  }

  static Path withLongGops(Workspace workspace) throws IOException, InterruptedException {
    Path file = folder(ENCODE_LONG_GOP + ADD_AUDIO, LONG_GOPS).resolve(name(0));
    return encode(ENCODE_LONG_GOP, COUNT, LONG_GOPS, file, workspace);
  }

  private static Path folder(String recipe, Duration length) throws IOException {
    return Files.createDirectories(
        userCache()
            .resolve(
                "lamina/bench/%s-%ss"
                    .formatted(Integer.toHexString(recipe.hashCode()), length.toSeconds())));
  }

  static String name(int number) {
    return "title-" + number + ".mp4";
  }

  /** The URLs of a range of titles. Only the bare server has more than {@link #COUNT} titles. */
  static List<URI> at(URI base, int from, int to) {
    return IntStream.range(from, to).mapToObj(number -> base.resolve(name(number))).toList();
  }

  /** Encodes a piece, and repeats it with audio to the full length, unless the file exists. */
  private static Path encode(
      String pictures, int n, Duration length, Path file, Workspace workspace)
      throws IOException, InterruptedException {
    if (!Files.exists(file)) {
      Path piece = workspace.folder().resolve("piece-" + n + ".mp4");
      workspace.encode(piece, pictures);
      Path part = Files.createTempFile(file.getParent(), "title-", ".part");
      part.toFile().deleteOnExit();
      String options = ADD_AUDIO.formatted(n, length.toSeconds());
      workspace.encode(part, options, "-stream_loop", "-1", "-i", piece.toString());
      Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
    }
    return file;
  }

  private static Path userCache() {
    Path chosen = Path.of(System.getenv().getOrDefault("XDG_CACHE_HOME", ""));
    return chosen.isAbsolute() ? chosen : Path.of(System.getProperty("user.home"), ".cache");
  }
}
