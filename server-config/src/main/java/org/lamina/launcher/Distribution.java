package org.lamina.launcher;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.tukaani.xz.XZInputStream;

/**
 * The folder of the launcher's jar, which also holds the EAR and the archives of Payara and
 * PostgreSQL. These are unpacked into the home, so a running node needs nothing from the folder.
 */
record Distribution(Path folder) {
  /** Payara's own console, its clients and its samples. */
  private static final Pattern UNUSED =
      Pattern.compile(".*/(__admingui|appclient|docroot|endpoints|examples|javadoc)/.*");

  private interface Unpacking {
    void unpack(ZipFile archive, Path into) throws IOException;
  }

  static Distribution ofLauncher() throws IOException {
    try {
      var jar = Distribution.class.getProtectionDomain().getCodeSource().getLocation().toURI();
      return new Distribution(Disk.parent(Path.of(jar)));
    } catch (URISyntaxException e) {
      throw new IOException(e);
    }
  }

  Path ear() {
    return folder.resolve("lamina.ear");
  }

  /** The URL schemes that the EAR takes for an origin. */
  List<String> originSchemes() throws IOException {
    try (var ear = FileSystems.newFileSystem(ear())) {
      return Files.readAllLines(ear.getPath("META-INF/origin-schemes")).stream()
          .filter(line -> !line.startsWith("#"))
          .toList();
    }
  }

  /** A copy in the home, from which a member starts again after a newer build has replaced this. */
  Path keptEar(Home home) throws IOException {
    return Files.copy(
        ear(), home.resolve("runtime/lamina.ear"), StandardCopyOption.REPLACE_EXISTING);
  }

  /** Returns Payara's installation root. */
  Path payara(Home home) throws IOException {
    return install("payara", home, Distribution::unzip).resolve("payara6/glassfish");
  }

  /** Returns the folder of PostgreSQL's programs. */
  Path postgres(Home home) throws IOException {
    return install("postgres", home, Distribution::untar).resolve("bin");
  }

  private Path install(String product, Home home, Unpacking unpacking) throws IOException {
    Path archive = archive(product);
    Path runtime = home.resolve("runtime");
    Path installed = runtime.resolve(archive.getFileName().toString().replace(".zip", ""));
    if (!Files.isDirectory(installed)) {
      try (var others = Files.newDirectoryStream(runtime, product + "-*")) {
        for (Path other : others) {
          Disk.deleteTree(other);
        }
      }
      Path aside = runtime.resolve(product + "-new");
      try (var zip = new ZipFile(archive.toFile())) {
        unpacking.unpack(zip, aside);
      }
      Disk.rename(aside, installed);
    }
    return installed;
  }

  private Path archive(String product) throws IOException {
    try (var files = Files.newDirectoryStream(folder, product + "-*.zip")) {
      var found = files.iterator();
      if (!found.hasNext()) {
        throw new IOException(folder + " holds no archive of " + product);
      }
      Path archive = found.next();
      if (found.hasNext()) {
        throw new IOException(
            folder + " holds two versions of " + product + ": install into an empty folder");
      }
      return archive;
    }
  }

  private static void unzip(ZipFile zip, Path into) throws IOException {
    for (ZipEntry entry : zip.stream().toList()) {
      if (!entry.isDirectory() && !UNUSED.matcher(entry.getName()).matches()) {
        try (var content = zip.getInputStream(entry)) {
          Files.copy(content, place(into, entry.getName()));
        }
      }
    }
  }

  private static void untar(ZipFile zip, Path into) throws IOException {
    ZipEntry packed =
        zip.stream()
            .filter(entry -> entry.getName().endsWith(".txz"))
            .findFirst()
            .orElseThrow(() -> new IOException(zip.getName() + " holds no PostgreSQL"));
    try (var tar =
        new TarArchiveInputStream(
            new XZInputStream(new BufferedInputStream(zip.getInputStream(packed))))) {
      for (TarArchiveEntry entry; (entry = tar.getNextEntry()) != null; ) {
        if (entry.isSymbolicLink()) {
          Files.createSymbolicLink(place(into, entry.getName()), Path.of(entry.getLinkName()));
        } else if (!entry.isDirectory()) {
          Path file = place(into, entry.getName());
          Files.copy(tar, file);
          file.toFile().setExecutable((entry.getMode() & 0b001_000_000) != 0, false);
        }
      }
    }
  }

  private static Path place(Path root, String name) throws IOException {
    Path file = root.resolve(name).normalize();
    if (!file.startsWith(root)) {
      throw new IOException("the archive's entry " + name + " lies outside it");
    }
    Files.createDirectories(Disk.parent(file));
    return file;
  }
}
