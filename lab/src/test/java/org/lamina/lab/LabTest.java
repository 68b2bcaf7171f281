package org.lamina.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LabTest {
  @TempDir Path folder;

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @Test
  void withCsvTheOutputIsOnlyTheTable() throws IOException {
    assertThat(history("--csv", "--sizes", "3MB", "--set", "prefetchBlocks=3")).isZero();

    assertThat(out.toString())
        .isEqualTo(
            """
            cache_bytes,policy,origin_byte_ratio,origin_bytes,delivered_bytes,fills
            3000000,default,0.5000,2400000,4800000,1
            """);
    assertThat(folder.resolve("history-sizes.svg")).content().startsWith("<svg");
  }

  @Test
  void saysInWordsWhatDiskBuys() throws IOException {
    assertThat(history()).isZero();

    assertThat(out.toString())
        .contains(
            "takes 2.4 MB and saves 50%", "2.5 MB is the smallest size tried", folder.toString());
  }

  @ParameterizedTest
  @CsvSource({
    "--sizes,10kB,1 MB or more",
    "--replacement,fifo,replacement must be one of",
    "--set,prefetchBlocks=many,prefetchBlocks must be a whole number",
    "--set,cacheBytes=5000000,--sizes",
    "--since,yesterday,is not like",
    "--since,2027-01-01,no viewings",
    "--origin,library,names no origins"
  })
  void namesWhatIsWrong(String option, String value, String message) throws IOException {
    assertThat(history(option, value)).isNotZero();

    assertThat(err.toString()).contains(message).doesNotContain("\tat ");
    assertThat(out.toString()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "tcp,7,there is no experiment '7'",
    "1,--trial=gstreamer,'lecture, cached; lecture, cold'",
    "udp,--tcp=a b,--tcp must be a name"
  })
  void linksNamesWhatIsWrongBeforeItMakesAnything(String first, String second, String message) {
    int status =
        Lab.commandLine()
            .setErr(new PrintWriter(err, true))
            .execute("bench", "links", first, second);

    assertThat(status).isEqualTo(2);
    assertThat(err.toString()).contains(message);
  }

  private int history(String... options) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("history.csv"),
            """
            viewing,title,duration_seconds,block_seconds,lead_in_seconds,layer_bytes_per_second,started_at,from_seconds,to_seconds,layers
            v1,a,12,2,2,100000 100000,2026-03-01T08:00:00Z,0,12,2
            v2,a,12,2,2,100000 100000,2026-03-01T09:00:00Z,0,12,2
            """);
    Stream<String> command =
        Stream.of("simulate", "history", "--file", file.toString(), "--out", folder.toString());
    return Lab.commandLine()
        .setOut(new PrintWriter(out, true))
        .setErr(new PrintWriter(err, true))
        .execute(Stream.concat(command, Stream.of(options)).toArray(String[]::new));
  }
}
