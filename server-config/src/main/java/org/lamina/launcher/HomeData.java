package org.lamina.launcher;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The folders of a home that no start makes anew, by their paths within it. */
final class HomeData {
  static final String LIBRARY = "library";

  /** A file system's own, where a folder is a mount point. Only root can read it. */
  static final String LOST_AND_FOUND = "lost+found";

  private static final String CACHE = "cache";
  private static final List<String> OF_HOME = List.of("secrets", "database", LIBRARY);
  private static final List<String> OF_SERVER = List.of("domain/imq", "domain/transactions", CACHE);
  private static final Pattern MEMBER = Pattern.compile("^members/[^/]+/");

  private HomeData() {}

  /** The data folders that exist, those of a group's members included. */
  static List<Path> folders(Home home) throws IOException {
    List<Path> folders = new ArrayList<>(OF_HOME.stream().map(home::resolve).toList());
    for (Home server : home.withMembers()) {
      OF_SERVER.forEach(name -> folders.add(server.resolve(name)));
    }
    return folders.stream().filter(Files::exists).map(home.root()::relativize).toList();
  }

  static boolean isCache(Path folder) {
    return folder.endsWith(CACHE);
  }

  static boolean isInLibrary(Path path) {
    return path.startsWith(LIBRARY) && path.getNameCount() > 1;
  }

  /** Whether the path is one of these folders, or lies in one. */
  static boolean includes(Path path) {
    Path inServer = Path.of(MEMBER.matcher(path.toString()).replaceFirst(""));
    return path.equals(path.normalize())
        && (OF_HOME.stream().anyMatch(path::startsWith)
            || OF_SERVER.stream().anyMatch(inServer::startsWith));
  }
}
