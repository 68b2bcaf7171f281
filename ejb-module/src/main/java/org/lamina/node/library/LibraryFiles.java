package org.lamina.node.library;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.lamina.adapter.api.SourceKind;
import org.lamina.adapter.api.Upstream;
import org.lamina.media.Refusal;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.sdp.TitleNotes;
import org.lamina.media.title.Description;
import org.lamina.media.title.PathSpelling;
import org.lamina.node.cache.CacheBean;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.Origins;
import org.lamina.node.planner.snapshot.Page;

/**
 * Pages through the library. It opens the files of one page, as a viewer would, and stores nothing.
 */
@ApplicationScoped
public class LibraryFiles {
  public static final String ORIGIN = "library";

  private static final Pattern SUBTITLES = Pattern.compile("(?i)\\.(srt|vtt)$");

  @EJB private CacheBean cache;
  @EJB private Origins origins;

  private final Map<URI, FolderIndex> folders = new ConcurrentHashMap<>();

  /** The files whose names have a text. It is refused if there is no folder to list. */
  public Page<LibraryFile> find(String text, int offset, int limit) throws Refusal {
    Upstream library =
        origins
            .serving(ORIGIN)
            .map(Origin::upstream)
            .filter(upstream -> upstream.is(SourceKind.Capability.LOCAL))
            .orElseThrow(
                () ->
                    new Refusal(
                        Refusal.Kind.NOT_FOUND,
                        "This node has no library, or a registered origin has its name."));
    try {
      List<FolderIndex.Entry> all =
          folders.computeIfAbsent(library.url(), url -> new FolderIndex(Path.of(url))).find(text);
      return new Page<>(
          all.stream().skip(offset).limit(limit).map(entry -> open(library, entry)).toList(),
          all.size());
    } catch (IOException failure) {
      String cause =
          failure instanceof FileSystemException
              ? "it is missing, or may not be read"
              : failure.getMessage();
      throw new Refusal(
          Refusal.Kind.NOT_FOUND, "The library's folder cannot be listed: " + cause + ".");
    }
  }

  private LibraryFile open(Upstream library, FolderIndex.Entry file) {
    String path =
        PathSpelling.canonical(
            URLEncoder.encode(file.name(), UTF_8)
                .replace("+", "%20")
                .replace("%2F", "/")
                .replace("%2B", "+")
                .replace("%26", "&"));
    String problem =
        "These are subtitles. They play with a video beside them if they have its name, as talk.srt and talk.de.srt have that of talk.mp4.";
    try {
      if (!SUBTITLES.matcher(file.name()).find()) {
        Description title = cache.adapter().describe(library, path);
        return new LibraryFile(
            file.name(),
            path,
            file.bytes(),
            requireNonNull(title.duration()).seconds(),
            null,
            TitleNotes.of(Sdp.of(title)));
      }
    } catch (Refusal refusal) {
      problem =
          refusal.is(Refusal.Kind.NOT_FOUND)
              ? "It is a link out of the library, a folder that may not be read, or has just been removed."
              : refusal.getMessage();
    }
    return new LibraryFile(file.name(), path, file.bytes(), null, problem, List.of());
  }
}
