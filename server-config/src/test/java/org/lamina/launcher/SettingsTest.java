package org.lamina.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
  private static final List<String> SCHEMES = List.of("rtsp", "rtsps", "http", "https");

  @Test
  void theDefaultsAreTheDocumentedOnes() throws Failure {
    var settings = Settings.read(Map.of("HOME", "/home/u", "LAMINA_BIND", ""), List.of());

    assertThat(settings.home()).hasToString("/home/u/.local/share/lamina");
    assertThat(settings.authority(settings.rtspPort())).isEqualTo("127.0.0.1:8554");
    assertThat(settings.httpPort()).isEqualTo(8080);
    assertThat(settings.database()).isNull();
  }

  @ParameterizedTest
  @CsvSource({"0.0.0.0, 127.0.0.1:80", "::1, [0:0:0:0:0:0:0:1]:80"})
  void thePrintedAddressCanBeDialled(String bind, String authority) throws Failure {
    assertThat(Settings.read(Map.of("LAMINA_BIND", bind), List.of()).authority(80))
        .isEqualTo(authority);
  }

  @ParameterizedTest
  @CsvSource({
    "LAMINA_RTSP_PORT, 0",
    "LAMINA_RTSP_PORT, 65536",
    "LAMINA_RTSP_PORT, 8080",
    "LAMINA_HTTP_PORT, '80\n80'",
    "LAMINA_BIND, [::g]",
    "LAMINA_HOME, /srv/a:b",
    "LAMINA_HOME, /home/josé",
    "LAMINA_ADMIN_PASSWORD, s3cret${x}",
    "LAMINA_DB_PASSWORD, s3cret",
    "LAMINA_DB_URL, jdbc:postgresql://db/lamina",
    "LAMINA_DB_URL, jdbc:postgresql://u:s3cret@db/lamina"
  })
  void aBadSettingIsNamedInOneLineWithoutItsSecret(String name, String value) {
    assertThatThrownBy(() -> Settings.read(Map.of(name, value), List.of()))
        .isInstanceOf(Failure.class)
        .hasMessageContaining(name)
        .hasMessageNotContainingAny("s3cret", "\n");
  }

  @Test
  void originsComeInBothFormsOfTheFlag() throws Failure {
    assertThat(checked("--origin", "a=rtsp://u:p=q@h:554/x", "--origin=b.2=rtsp://[::1]").origins())
        .containsExactly("a=rtsp://u:p=q@h:554/x", "b.2=rtsp://[::1]");
  }

  @Test
  void aHostMayHaveAnUnderscore() throws Failure {
    assertThat(checked("--origin", "a=rtsp://u:p@nvr_2:554/x").origins())
        .containsExactly("a=rtsp://u:p@nvr_2:554/x");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--origin",
        "--origin|a=rtsp://u:s3cret@nvr_2:0",
        "--origin|rtsp://u:s3cret@h/a=b",
        "--origin|.a=rtsp://h",
        "--origin|a=ftp://h",
        "--origin|a=rtsp://u:s3cret@h:65536",
        "--origin|a=rtsp://h/x y",
        "--origin|a=rtsp://h/x?y",
        "--origin|a=rtsp:///x",
        "--origin|a=rtsp://h|--origin|a=rtsp://g",
        "a=rtsp://u:s3cret@h"
      })
  void aBadFlagIsRefusedWithoutItsSecret(String arguments) {
    assertThatThrownBy(() -> checked(arguments.split("\\|", -1)))
        .isInstanceOf(Failure.class)
        .hasMessageContaining("--origin")
        .hasMessageNotContaining("s3cret");
  }

  @Test
  void whoMayWatchReachesTheNode() throws Failure {
    Map<String, String> environment = new HashMap<>();
    OriginFlags.parse(List.of("--allow", "a=10.1.0.0/16,fd00::/8", "--allow=library=anyone"))
        .describe(environment);
    assertThat(environment)
        .isEqualTo(Map.of("LAMINA_ALLOW", "a=10.1.0.0/16,fd00::/8 library=anyone"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "10.0.0.0/8", "a=", "a=all", "a=10.0.0.0/8 b=anyone", "=anyone"})
  void aBadAllowShowsItsForm(String given) {
    assertThatThrownBy(() -> OriginFlags.parse(List.of("--allow", given)))
        .isInstanceOf(Failure.class)
        .hasMessageContaining("--allow videos=10.1.0.0/16");
  }

  @Test
  void theSchemesAreThoseThatTheEarLists(@TempDir Path folder) throws Exception {
    var distribution = new Distribution(folder);
    try (var ear = FileSystems.newFileSystem(distribution.ear(), Map.of("create", "true"))) {
      Path metaInf = Files.createDirectory(ear.getPath("META-INF"));
      Files.writeString(metaInf.resolve("origin-schemes"), "# A remark.\nrtsp\nsrt\nhttp\nhls\n");
    }
    List<String> schemes = distribution.originSchemes();

    OriginFlags.parse(List.of("--origin", "a=HLS://h")).checkUrls(schemes);
    assertThatThrownBy(() -> OriginFlags.parse(List.of("--origin", "a=ftp://h")).checkUrls(schemes))
        .hasMessage(
            "--origin a: the URL must be rtsp://[user:password@]host[:port][/path], or the same with srt, http or hls");
  }

  private static OriginFlags checked(String... arguments) throws Failure {
    OriginFlags flags = OriginFlags.parse(List.of(arguments));
    flags.checkUrls(SCHEMES);
    return flags;
  }
}
