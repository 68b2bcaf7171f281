package org.lamina.rtsp.library;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.ref.SoftReference;
import java.net.URLDecoder;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.lamina.rtsp.api.Description;
import org.lamina.rtsp.api.Refusal;
import org.lamina.rtsp.api.Upstream;

/** Finds a title's file. No path, encoding or symbolic link leads out of the folder. */
public final class Library {
  /** A viewing reads a file's tables for each fill, and those of a long film take megabytes. */
  private static final Map<Path, SoftReference<Movie>> READ = new ConcurrentHashMap<>();

  private static final int MAX_READ = 64;

  private Library() {}

  /** Waits for the disk. */
  public static Description describe(Upstream library, String path) throws Refusal {
    return open(library, path).sdp().description();
  }

  static Movie open(Upstream library, String path) throws Refusal {
    String name = decode(path.split("\\?", 2)[0]);
    try {
      Path file = find(Path.of(library.url()), name);
      Movie known = Optional.ofNullable(READ.get(file)).map(SoftReference::get).orElse(null);
      if (known != null && known.isUnchanged()) {
        return known;
      }
      Movie movie = Movie.read(file);
      if (READ.size() >= MAX_READ) {
        READ.clear();
      }
      READ.put(file, new SoftReference<>(movie));
      return movie;
    } catch (Unplayable cause) {
      throw new Refusal(415, name + " cannot be played: " + cause.getMessage());
    } catch (AccessDeniedException denied) {
      throw new Refusal(403, "the node's user may not read " + name);
    } catch (FileSystemException | InvalidPathException absent) {
      throw missing(name);
    } catch (IOException failure) {
      throw new Refusal(500, "cannot read " + name + " in the library: " + failure.getMessage());
    }
  }

  /** Copying tools keep a file under a name with a dot until it is whole. */
  private static Path find(Path folder, String name) throws IOException, Refusal {
    Path root = folder.toRealPath();
    if (name.startsWith("/") || name.startsWith(".") || name.contains("/.")) {
      throw missing(name);
    }
    Path file = root.resolve(name).toRealPath();
    if (!file.startsWith(root) || !Files.isRegularFile(file)) {
      throw missing(name);
    }
    return file;
  }

  private static String decode(String path) throws Refusal {
    try {
      // Only in a form does a plus stand for a space.
      return URLDecoder.decode(path.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException stray) {
      throw new Refusal(400, "the path has a stray %; write it as %25");
    }
  }

  private static Refusal missing(String name) {
    return new Refusal(404, "the library has no file \"" + name + "\"");
  }
}
