package org.lamina.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BackupCommandsTest {
  private static final List<String> DATA =
      List.of(
          "secrets/secret-key",
          "database/base/1/1259",
          "library/" + "long ".repeat(30) + "name.mp4",
          "domain/imq/store",
          "domain/transactions/log",
          "members/east/domain/imq/store");
  private static final List<String> CACHE = List.of("cache/a/0", "members/east/cache/b/0");
  private static final List<String> REMADE =
      List.of("logs/server.log", "domain/config/domain.xml", "database/postmaster.pid");

  @TempDir Path folder;
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
  private final Map<String, String> environment = new HashMap<>();
  private Path home;
  private Path target;
  private Path file;

  @BeforeEach
  void fillAHome() throws IOException {
    home = folder.resolve("the home");
    target = folder.resolve("another home");
    file = folder.resolve("backup.tar.gz");
    Disk.privateFolder(home.resolve("database"));
    var random = new Random(1);
    for (String name : Stream.of(DATA, CACHE, REMADE).flatMap(List::stream).toList()) {
      byte[] content = new byte[100_000];
      random.nextBytes(content);
      Disk.write(home.resolve(name), "");
      Files.write(home.resolve(name), content);
    }
  }

  @Test
  void theDataComesBackWithItsModesAndTimes() throws Exception {
    Path clip = home.resolve(DATA.get(2));
    Files.setPosixFilePermissions(clip, PosixFilePermissions.fromString("rw-r--r--"));
    Files.setLastModifiedTime(clip, FileTime.fromMillis(1_700_000_000_123L));
    Files.createDirectory(home.resolve("database/pg_notify"));
    Files.createSymbolicLink(home.resolve("library/link.mp4"), Path.of("../../gone.mp4"));

    backup();
    restore();

    assertRestored(DATA);
    assertThat(filesIn(target)).hasSize(DATA.size() + 1);
    assertThat(target.resolve("database/pg_notify")).isEmptyDirectory();
    assertThat(Files.readSymbolicLink(target.resolve("library/link.mp4")))
        .hasToString("../../gone.mp4");
    assertThat(Files.getLastModifiedTime(target.resolve(DATA.get(2))).toMillis())
        .isEqualTo(1_700_000_000_123L);
    assertThat(Stream.of(file, target.resolve("secrets/secret-key")).map(this::modeOf))
        .containsOnly("rw-------");
    assertThat(Stream.of("", "secrets", "database").map(target::resolve).map(this::modeOf))
        .containsOnly("rwx------");
  }

  @Test
  void theCacheComesOnRequestAlsoFromAndToAnotherDisk() throws Exception {
    Files.createSymbolicLink(
        home.resolve("cache"), Files.move(home.resolve("cache"), folder.resolve("disk")));
    Path disk = Files.createDirectory(folder.resolve("new disk"));
    Files.createSymbolicLink(Files.createDirectory(target).resolve("cache"), disk);

    backup("--with-cache");
    restore();

    assertRestored(DATA);
    assertRestored(CACHE);
    assertThat(disk.resolve("a/0")).exists();
  }

  @Test
  void whatLiesOutsideTheHomeIsNamed() throws Exception {
    environment.putAll(
        Map.of(
            "LAMINA_DB_URL", "jdbc:postgresql://127.0.0.1/lamina",
            "LAMINA_DB_USER", "lamina",
            "LAMINA_DB_PASSWORD", "s3cret",
            "LAMINA_SECRET_KEY_FILE", "/etc/lamina.key"));

    backup();

    assertThat(printed.toString(UTF_8))
        .contains("pg_dump", "/etc/lamina.key")
        .doesNotContain("s3cret");
  }

  @Test
  void aHomeWithNoDatabaseOfItsOwnAsksForADump() throws Exception {
    Disk.deleteTree(home.resolve("database"));

    backup();

    assertThat(printed.toString(UTF_8)).contains("pg_dump");
  }

  @Test
  void aBackupReplacesNoFile() throws Exception {
    Files.writeString(file, "older");

    assertThatThrownBy(this::backup).hasMessageContaining("exists already");
    assertThat(file).hasContent("older");
  }

  @Test
  void aBackupIsNotWrittenIntoWhatItSaves() {
    file = home.resolve("library/backup.tar.gz");

    assertThatThrownBy(this::backup).hasMessageContaining("own library");
  }

  @Test
  void aMistypedHomeIsNeitherSavedNorMade() {
    home = folder.resolve("no home");

    assertThatThrownBy(this::backup).hasMessageContaining("holds no node's data");
    assertThat(home).doesNotExist();
  }

  @Test
  void aFailedBackupLeavesNoFile() throws Exception {
    Files.createSymbolicLink(home.resolve("database/pg_wal"), folder.resolve("unmounted"));

    assertThatThrownBy(this::backup).hasMessageContaining("pg_wal");
    assertThat(folder.toFile().list()).containsExactly("the home");
  }

  @Test
  void anUnknownFlagIsRefused() {
    assertThatThrownBy(() -> backup("--cache")).hasMessageStartingWith("usage");
  }

  @ParameterizedTest
  @ValueSource(strings = {"secrets/secret-key", "library/a.mp4", "members/west/domain/imq/store"})
  void aRestoreReplacesNoData(String name) throws Exception {
    backup();
    Disk.write(target.resolve(name), "mine");

    assertThatThrownBy(this::restore).hasMessageContaining("holds data");
    assertThat(filesIn(target)).containsExactly(target.resolve(name));
    assertThat(target.resolve(name)).hasContent("mine");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 9, 300_000})
  void aCutArchiveRestoresNothing(int missing) throws Exception {
    backup();
    byte[] whole = Files.readAllBytes(file);
    Files.write(file, Arrays.copyOf(whole, whole.length - missing));

    assertRefused("cut short or damaged");
    Files.write(file, whole);
    restore();
    assertRestored(DATA);
  }

  @Test
  void oneChangedBitRestoresNothing() throws Exception {
    backup();
    byte[] bytes = Files.readAllBytes(file);
    bytes[250_000] ^= 1;
    Files.write(file, bytes);

    assertRefused("cut short or damaged");
  }

  @Test
  void aForeignFileIsNamed() throws Exception {
    Files.writeString(file, "notes");
    assertRefused("is not a backup");

    archive("README", Backup.FORMAT);
    assertRefused("is not a backup");

    archive(Backup.LABEL, "format=2\n");
    assertRefused("a format that this Lamina does not know");
  }

  @ParameterizedTest
  @ValueSource(strings = {"library/../../beside", "runtime/payara", "library/link/beside"})
  void nothingIsWrittenBesideTheData(String name) throws Exception {
    var link = new TarArchiveEntry("library/link", TarConstants.LF_SYMLINK);
    link.setLinkName(folder.toString());
    archive(Backup.LABEL, Backup.FORMAT, link, new TarArchiveEntry(name));

    assertRefused("no part of a backup");
    assertThat(folder.resolve("beside")).doesNotExist();
  }

  @Test
  void aRestoreThatFailsHalfWayTakesBackWhatItWrote() throws Exception {
    backup();
    Files.createDirectories(target.resolve("domain/transactions/log"));

    assertRefused("cannot restore");
    assertThat(target.resolve("database")).doesNotExist();
  }

  @Test
  void whatAKilledRestoreLeftIsNotTakenForANode() throws Exception {
    Files.createFile(home.resolve(Home.UNFINISHED_RESTORE));

    assertThatThrownBy(this::backup).hasMessageContaining("did not finish");
  }

  private void backup(String... flags) throws Failure {
    commands(home).backup(Stream.concat(Stream.of(flags), Stream.of(file.toString())).toList());
  }

  private void restore() throws Failure {
    commands(target).restore(List.of(file.toString()));
  }

  private BackupCommands commands(Path root) {
    environment.put("LAMINA_HOME", root.toString());
    return new BackupCommands(environment, new PrintStream(printed, true, UTF_8));
  }

  private void archive(String first, String text, TarArchiveEntry... empty) throws IOException {
    try (var tar = new TarArchiveOutputStream(new GZIPOutputStream(Files.newOutputStream(file)))) {
      var label = new TarArchiveEntry(first);
      label.setSize(text.length());
      tar.putArchiveEntry(label);
      tar.write(text.getBytes(UTF_8));
      tar.closeArchiveEntry();
      for (TarArchiveEntry entry : empty) {
        tar.putArchiveEntry(entry);
        tar.closeArchiveEntry();
      }
    }
  }

  private void assertRestored(List<String> names) {
    for (String name : names) {
      assertThat(target.resolve(name)).hasSameBinaryContentAs(home.resolve(name));
      assertThat(modeOf(target.resolve(name))).isEqualTo(modeOf(home.resolve(name)));
    }
  }

  private void assertRefused(String cause) throws IOException {
    assertThatThrownBy(this::restore).isInstanceOf(Failure.class).hasMessageContaining(cause);
    assertThat(filesIn(target)).isEmpty();
  }

  /** Files and links, but for the lock. */
  private static List<Path> filesIn(Path root) throws IOException {
    try (var tree = Files.walk(root)) {
      return tree.filter(path -> !Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS))
          .filter(path -> !path.endsWith("run/lock"))
          .toList();
    }
  }

  private String modeOf(Path path) {
    try {
      return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }
}
