package org.lamina.launcher;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.jspecify.annotations.Nullable;

/** The folder of the built-in origin. A home's own starts with a sample clip. */
record LibraryFolder(Path path) {
  private static final String SAMPLE = "sample.mp4";

  /**
   * @param chosen null for the home's own
   */
  static LibraryFolder open(Home home, @Nullable Path chosen) throws Failure, IOException {
    if (chosen != null) {
      if (!Files.isDirectory(chosen) || !Files.isReadable(chosen)) {
        throw new Failure("LAMINA_LIBRARY " + chosen + " is not a folder that this user can read");
      }
      return new LibraryFolder(chosen.toRealPath());
    }
    Path own = home.resolve("library");
    if (!Files.exists(own)) {
      Path aside = Disk.privateFolder(home.resolve("library.new"));
      try (InputStream sample = requireNonNull(LibraryFolder.class.getResourceAsStream(SAMPLE))) {
        Files.copy(sample, aside.resolve(SAMPLE), StandardCopyOption.REPLACE_EXISTING);
      }
      Disk.rename(aside, own);
    }
    return new LibraryFolder(own);
  }

  /** The sample's name while it is there, and else a placeholder. */
  String example() {
    return Files.isRegularFile(path.resolve(SAMPLE)) ? SAMPLE : "{file}";
  }
}
