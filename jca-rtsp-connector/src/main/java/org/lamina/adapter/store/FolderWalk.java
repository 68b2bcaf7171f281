package org.lamina.adapter.store;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.attribute.BasicFileAttributeView;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.logging.Logger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** One walk through the cache's folder. It passes over what it cannot read, with a warning. */
final class FolderWalk {
  private static final Logger LOG = Logger.getLogger(FolderWalk.class.getName());
  private static final Pattern EDITION =
      Pattern.compile("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}");
  private static final Pattern SEGMENT = Pattern.compile("(0|[1-9]\\d{0,8})-(\\d)\\.seg");

  private FolderWalk() {}

  static SegmentSizes of(Path root) throws IOException {
    var found = new SegmentSizes();
    for (Path prefixFolder : folders(root)) {
      String prefix = String.valueOf(prefixFolder.getFileName());
      for (Path folder : prefix.length() == 2 ? folders(prefixFolder) : List.<Path>of()) {
        String name = String.valueOf(folder.getFileName());
        if (EDITION.matcher(name).matches() && name.startsWith(prefix)) {
          addEdition(folder, UUID.fromString(name), found);
        }
      }
    }
    return found;
  }

  private static List<Path> folders(Path parent) throws IOException {
    List<Path> folders = new ArrayList<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(parent, Files::isDirectory)) {
      entries.forEach(folders::add);
    } catch (DirectoryIteratorException failure) {
      throw failure.getCause();
    } catch (IOException failure) {
      warn(parent, failure);
    }
    return folders;
  }

  /** Sizes are read in the order of playing, in which the files were made and their inodes lie. */
  private static void addEdition(Path folder, UUID edition, SegmentSizes found) throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      long[] places = places(files);
      long[] sizes =
          Arrays.stream(places)
              .mapToObj(place -> Path.of(SegmentFolder.name(SegmentSizes.segment(edition, place))))
              .mapToLong(name -> size(files, folder, name))
              .toArray();
      found.add(edition, places, sizes);
    } catch (DirectoryIteratorException failure) {
      throw failure.getCause();
    } catch (IOException failure) {
      warn(folder, failure);
    }
  }

  private static long[] places(DirectoryStream<Path> files) {
    LongStream.Builder places = LongStream.builder();
    Matcher segment = SEGMENT.matcher("");
    for (Path file : files) {
      String name = String.valueOf(file.getFileName());
      if (name.endsWith(SegmentFolder.ASIDE)) {
        delete(file);
      } else if (segment.reset(name).matches()) {
        places.add(
            SegmentSizes.place(
                Integer.parseInt(segment.group(1)), Integer.parseInt(segment.group(2))));
      }
    }
    return places.build().sorted().toArray();
  }

  /** A failure ends the walk, as one to read the next name does. */
  private static void delete(Path file) {
    try {
      Files.delete(file);
    } catch (IOException failure) {
      throw new DirectoryIteratorException(failure);
    }
  }

  /** Through the open folder where that can be done, which spares the kernel the way there. */
  private static long size(DirectoryStream<Path> files, Path folder, Path name) {
    try {
      return files instanceof SecureDirectoryStream<Path> open
          ? open.getFileAttributeView(name, BasicFileAttributeView.class).readAttributes().size()
          : Files.size(folder.resolve(name));
    } catch (IOException failure) {
      warn(folder.resolve(name), failure);
      return SegmentSizes.UNKNOWN;
    }
  }

  private static void warn(Path file, IOException failure) {
    LOG.warning(() -> "cannot read " + file + ": " + failure);
  }
}
