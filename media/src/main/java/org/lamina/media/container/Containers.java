package org.lamina.media.container;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.stream.Stream;
import org.lamina.media.file.FileWindow;
import org.lamina.media.file.MediaFile;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.matroska.MatroskaFile;
import org.lamina.media.movie.Container;
import org.lamina.media.movie.Movie;
import org.lamina.media.mp4.Mp4Container;
import org.lamina.media.sound.AacFile;
import org.lamina.media.sound.Mp3File;
import org.lamina.media.sound.OggFile;
import org.lamina.media.sound.WaveFile;
import org.lamina.media.subtitle.SubtitleFiles;
import org.lamina.media.ts.TransportFile;

/** Opens files as movies. A file's first bytes tell its container, whatever its name. */
public final class Containers {
  /** Holds two frames of MP3, or some packets of a transport stream. */
  private static final int HEAD = 2048;

  private Containers() {}

  /** Reads a file's tables and the subtitle files beside it, and leaves the file open. */
  public static Movie open(MediaFile file) throws IOException {
    Container container = container(file);
    SubtitleFiles subtitles = SubtitleFiles.beside(file);
    return Movie.of(file, container, subtitles.read(), subtitles.notes());
  }

  /**
   * Differs whenever {@link #open} would give another movie: it is the file's stamp, and then those
   * of its subtitle files. It reads no content.
   */
  public static String version(MediaFile file) throws IOException {
    return file.stamp() + SubtitleFiles.version(file);
  }

  /** An MP4 file need not start with any certain box, so it comes last. */
  private static Container container(MediaFile file) throws IOException {
    if (file.size() == 0) {
      throw UnplayableFile.halfCopied();
    }
    ByteBuffer head = file.read(0, (int) Math.min(HEAD, file.size()));
    if (MatroskaFile.recognizes(head)) {
      return MatroskaFile.read(file).open(file);
    }
    if (WaveFile.recognizes(head)) {
      return WaveFile.read(file).open(file);
    }
    if (OggFile.recognizes(head)) {
      return OggFile.read(file).open(file);
    }
    if (AacFile.recognizes(file, head)) {
      return AacFile.read(file);
    }
    if (Mp3File.recognizes(head)) {
      return Mp3File.read(file);
    }
    boolean boxes =
        Stream.of("ftyp", "moov", "mdat", "free", "wide")
            .anyMatch(type -> FileWindow.has(head, 4, type));
    return !boxes && TransportFile.recognizes(head)
        ? TransportFile.read(file, head).open(file)
        : Mp4Container.read(file);
  }
}
